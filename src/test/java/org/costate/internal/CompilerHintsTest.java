package org.costate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class CompilerHintsTest {
  @Test
  void hotSpotTakesThem() {
    Assumptions.assumeFalse(System.getProperty("java.vm.name").contains("OpenJ9"));
    assertThat(CompilerHints.apply()).isTrue();
  }
}
