package org.costate.imports.table.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.costate.fit.Simulation;
import org.costate.model.doses.Dosed;
import org.costate.request.InvalidRequest;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records of doses into x′ = −x/5 that are easy to misread. */
class RecordSlipsTest {
  private static final String REQUEST =
      "{'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 0.2}}, 'initial': {'x': 0}, 'measurements': {'records': {'measured': 'x'}}}";

  private static Dosed read(String rows) {
    return Dosed.of(REQUEST, rows.replace(" / ", "\n"));
  }

  /** Each gives 100 over half an hour, at 0 and at 24 hours. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "TIME (h),AMT,DUR (min),II (d),ADDL,DV / 0,100,30,1,1,. / 26,.,.,.,.,1",
        "TIME,AMT,DUR,II,ADDL,DV / 0 h,100,30 min,1 d,1,. / 26 h,.,.,.,.,1",
        "TIME,AMT,DUR (min),II,ADDL,DV / 0:00,100,30,24,1,. / 26:00,.,.,.,.,1",
        "TIME (h),AMT (mg),RATE (g/d),II,ADDL,DV / 0,100,4.8,24,1,. / 26,.,.,.,.,1",
        "TIME (h),AMT,RATE (mg/d),II,ADDL,DV / 0,100,4800,24,1,. / 26,.,.,.,.,1",
      })
  void intervalsDurationsAndRatesTakeTheUnitOfTime(String rows) {
    Dosed dosed = read(rows);
    double atEnd = 200 / 0.2 * (1 - Math.exp(-0.1));
    assertThat(dosed.at("x", 26)[0])
        .isCloseTo(atEnd * (Math.exp(-0.2 * 1.5) + Math.exp(-0.2 * 25.5)), within(1e-5));
    assertThat(dosed.warnings()).anyMatch(warning -> warning.contains("to suit TIME and AMT"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "TIME,AMT,DV,CENS / 0,100,.,0 / 1,.,80,0 / 50,.,0,1 | the reading is below 0",
        "TIME,AMT,RATE,DV / 0,0,10,. / 1,.,.,8 | starts no infusion",
        "DATE,TIME,AMT,DV / 1,8,100,. / 2,9,.,1 | The dates were not read",
        "ID,TIME,AMT,DV / 1,0,100,. / 2,0,100,. / 1,2,.,60 | comes back after another ID",
        "TIME (h),AMT (mg),RATE (mL/h),DV / 0,100,10,. / 1,.,.,8 | could not be converted",
      })
  void aDoubtfulReadingIsSaid(String rows, String words) {
    assertThat(read(rows).warnings()).anyMatch(warning -> warning.contains(words));
  }

  @Test
  void soundRecordsGetNoWarning() {
    assertThat(
            read("TIME (hr),AMT (mg),RATE (mg/h),II (h),DV / 0,100,10,0,. / 1,0,10,0,8").warnings())
        .isEmpty();
  }

  @Test
  void aDesignWithoutReadingsIsSimulatedAtItsSamples() {
    Simulation subject =
        Simulation.of(read("TIME,AMT,DV / 0,100,. / 2,.,. / 5,.,.").problem(), null, () -> {})
            .experiments()
            .get("1");
    assertThat(subject.times()).containsExactly(2.0, 5.0);
    assertThat(subject.values().get("x").get(1)).isCloseTo(100 / Math.E, within(1e-5));
  }

  @Test
  void anotherFaultDoesNotMakeTheReadingsSeemMissing() {
    String json =
        "{'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 0.2}}, 'initial': {'x': 0}, 'derived': {'a': 'zz'}, 'loss': {'type': 'lognormal'}, 'doses': [{'into': 'x', 'amount': 1, 'at': 0}], 'measurements': {'times': [1], 'values': {'x': [0.8]}}}";
    assertThatThrownBy(() -> Requests.job(json))
        .isInstanceOfSatisfying(
            InvalidRequest.class, refusal -> assertThat(refusal.faults()).hasSize(1));
  }
}
