package org.costate.job.worker;

import static org.assertj.core.api.Assertions.assertThat;

import org.costate.job.store.TaskData;
import org.junit.jupiter.api.Test;

class WorkerSlotsTest {
  private static final long MIB = 1 << 20;
  private final WorkerSlots slots = new WorkerSlots(2, 4, 256 * MIB, threads -> {});

  @Test
  void largeRequestsWaitForMemoryAndSmallOnesDoNot() {
    WorkerSlot first = slots.take(taskData(60 * MIB, false)).orElseThrow();

    assertThat(slots.take(taskData(20 * MIB, false))).isEmpty();
    assertThat(slots.take(taskData(1000, false))).isPresent();
    slots.vacate(first);
    assertThat(slots.take(taskData(20 * MIB, false))).isPresent();
  }

  @Test
  void aHelperTakesOnlyAnIdleCore() {
    slots.take(taskData(1, false)).orElseThrow();

    assertThat(slots.take(taskData(1, true))).isPresent();
    assertThat(slots.take(taskData(1, true))).isEmpty();
  }

  @Test
  void aLastAttemptRunsApartFromOtherSuspects() {
    WorkerSlot first = slots.take(taskData(1, false)).orElseThrow();
    WorkerSlot second = slots.take(taskData(1, false)).orElseThrow();

    assertThat(slots.admitAfterDeaths(first, 2)).isTrue();
    assertThat(slots.admitAfterDeaths(second, 2)).isTrue();
    assertThat(slots.admitAfterDeaths(second, 3)).isFalse();
    assertThat(slots.admitAfterDeaths(first, 3)).isTrue();
    assertThat(slots.admitAfterDeaths(second, 1)).isFalse();
    assertThat(slots.admitAfterDeaths(second, 0)).isTrue();
  }

  @Test
  void whenTheSlowSlotsAreFullEachLengthOfTrialHasOneMore() {
    TaskData once = taskData(1, false).evicted();
    for (int i = 0; i < 2 * WorkerSlots.SLOW_SLOTS_PER_WORKER; i++) {
      slots.take(once).orElseThrow();
    }

    assertThat(slots.take(once)).isPresent();
    assertThat(slots.take(once)).isEmpty();
    assertThat(slots.take(once.evicted())).isPresent();
    assertThat(slots.take(once.evicted().evicted().evicted())).isEmpty();
  }

  private static TaskData taskData(long requestBytes, boolean helper) {
    return new TaskData(requestBytes, helper, 0, 0, null);
  }
}
