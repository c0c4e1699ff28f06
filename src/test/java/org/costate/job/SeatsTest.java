package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SeatsTest {
  private static final long MIB = 1 << 20;
  private final Seats seats = new Seats(2, 4, 256 * MIB, threads -> {});

  @Test
  void largeRequestsWaitForMemoryAndSmallOnesDoNot() {
    Seat first = seats.take(ticket(60 * MIB, false)).orElseThrow();

    assertThat(seats.take(ticket(20 * MIB, false))).isEmpty();
    assertThat(seats.take(ticket(1000, false))).isPresent();
    seats.vacate(first);
    assertThat(seats.take(ticket(20 * MIB, false))).isPresent();
  }

  @Test
  void aHelperTakesOnlyAnIdleCore() {
    seats.take(ticket(1, false)).orElseThrow();

    assertThat(seats.take(ticket(1, true))).isPresent();
    assertThat(seats.take(ticket(1, true))).isEmpty();
  }

  @Test
  void aLastAttemptRunsApartFromOtherSuspects() {
    Seat first = seats.take(ticket(1, false)).orElseThrow();
    Seat second = seats.take(ticket(1, false)).orElseThrow();

    assertThat(seats.admitSuspect(first, 2)).isTrue();
    assertThat(seats.admitSuspect(second, 2)).isTrue();
    assertThat(seats.admitSuspect(second, 3)).isFalse();
    assertThat(seats.admitSuspect(first, 3)).isTrue();
    assertThat(seats.admitSuspect(second, 1)).isFalse();
    assertThat(seats.admitSuspect(second, 0)).isTrue();
  }

  @Test
  void whenTheSlowSeatsAreFullEachLengthOfTrialHasOneMore() {
    Ticket once = ticket(1, false).evicted();
    for (int i = 0; i < 2 * Seats.SLOW_SEATS_PER_WORKER; i++) {
      seats.take(once).orElseThrow();
    }

    assertThat(seats.take(once)).isPresent();
    assertThat(seats.take(once)).isEmpty();
    assertThat(seats.take(once.evicted())).isPresent();
    assertThat(seats.take(once.evicted().evicted().evicted())).isEmpty();
  }

  private static Ticket ticket(long requestBytes, boolean helper) {
    return new Ticket(requestBytes, helper, 0, 0, null);
  }
}
