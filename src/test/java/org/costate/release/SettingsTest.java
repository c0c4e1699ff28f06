package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;

import org.costate.release.Settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SettingsTest {
  @ParameterizedTest
  @MethodSource("org.costate.release.Release#all")
  void everyReleasedSettingIsStillThere(Release release) {
    Settings released = Settings.recordedFor(release);
    assertThat(released.byName())
        .containsKeys("costate.data-dir", "costate.access.keys", "costate.limits.body-bytes");
    assertThat(released.breaksIn(Settings.ofProduct()))
        .as("breaks of the settings of %s; see docs/compatibility.md", release.version())
        .isEmpty();
  }

  @Test
  void aLostSettingAndAChangedTypeOrDefaultAreReportedButARaisedLimitIsNot() {
    Settings changed = Settings.recordedFor(Release.FIRST);
    changed.byName().remove("costate.workers");
    changed.byName().put("costate.retention", new Setting("Long", ""));
    changed.byName().put("costate.data-dir", new Setting("String", "data"));
    changed.byName().put("costate.limits.states", new Setting("Long", "10"));
    changed.byName().put("costate.limits.starts", new Setting("Long", "20000"));

    assertThat(Settings.recordedFor(Release.FIRST).breaksIn(changed))
        .containsExactly(
            "costate.data-dir changed its default from costate-data to data",
            "costate.limits.states changed its default from 5000 to 10",
            "costate.retention changed its type from Duration to Long",
            "costate.workers is gone");
  }
}
