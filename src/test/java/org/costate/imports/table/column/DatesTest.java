package org.costate.imports.table.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.expand;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.warnings;

import org.costate.imports.table.TimeLabels;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.TimeAxis;
import org.costate.request.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
  private static String table(String times) {
    return "date;x\n" + times.replace("|", ";1\n") + ";1\n";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-02-28|2024-03-01",
        "2024/2/28|2024/3/1",
        "28/02/2024|01/03/2024",
        "2/28/24|3/1/24",
        "28.02.2024|1.3.2024",
        "2024. 02. 28.|2024. 03. 01.",
        "28-Feb-24|1-Mar-24",
        "Feb 28, 2024|March 1st, 2024",
        "Wed, 28 February 2024|01MAR2024",
        "20240228|20240301",
        "45350|45352",
        "2024-02-28 00:00:00|2024-03-01T00:00"
      })
  void datesAreDaysFromTheEarliest(String times) {
    MeasurementsSpec read = read(table(times));
    assertThat(read.times()).containsExactly(0, 2);
    assertThat(read.timeAxis()).isEqualTo(new TimeAxis("days", "2024-02-28"));
    assertThat(warnings(read)).contains("days since 2024-02-28");
  }

  @Test
  void aDateThatNothingSettlesIsAskedAbout() {
    String text = table("03/04/2020|05/04/2020");
    assertThat(refusal(text))
        .contains("/measurements/dateFormat", "Row 2", "\"date\"", "2020-04-03 or 2020-03-04");
    assertThat(read(text, "dateFormat=dd/MM/yyyy").times()).containsExactly(0, 2);
    assertThat(read(text, "dateFormat=%m/%d/%Y").times()).containsExactly(0, 61);
    assertThat(read(text.replace("date", "Date (DD/MM/YYYY)")).times()).containsExactly(0, 2);
    assertThat(refusal(table("20-03-04|20-03-05"))).contains("2020-03-04 or 2004-03-20");
  }

  @Test
  void aDateThatDoesNotExistIsRefused() {
    assertThat(refusal(table("2023-02-28|2023-02-29"))).contains("Row 3", "not a date");
    assertThat(refusal(table("13/01/2020|01/14/2020"))).contains("Row 3");
    assertThat(refusal(table("13/01/2020|14/01/2020"), "dateFormat=mdy")).contains("Row 2");
  }

  @Test
  void theUnitAndTheOriginCanBeStated() {
    MeasurementsSpec read = read(table("2020-01-15|2020-01-08"), "unit=week", "origin=2020-01-01");
    assertThat(read.times()).containsExactly(2, 1);
    assertThat(read.timeAxis()).isEqualTo(new TimeAxis("weeks", "2020-01-01"));
    assertThat(warnings(read)).isEqualTo("[]");
    assertThat(refusal(table("2020-01-15|2020-01-16"), "unit=months")).contains("timeAxis/unit");
    assertThat(refusal(table("2020-01-15|2020-01-16"), "origin=1/2/2020"))
        .contains("timeAxis/origin");
  }

  @Test
  void numbersInOneUnitAreNotPassedOffAsAnother() {
    MeasurementsSpec read = read("time (min),x\n0,1\n30,2", "unit=hours");
    assertThat(read.times()).containsExactly(0, 0.5);
    assertThat(warnings(read)).contains("from minutes to hours");
    assertThat(refusal("time,x\n3 months,1\n6 months,2", "unit=days"))
        .contains("timeAxis/unit", "months");
  }

  @Test
  void timestampsAreHoursAndHeedTheirZones() {
    assertThat(read(table("1/13/2020 11:30 AM|1/13/2020 12:15 PM|1/14/2020 12:00 AM")).times())
        .containsExactly(0, 0.75, 12.5);
    MeasurementsSpec spring =
        read(table("2024-03-10T01:00-05:00|2024-03-10T03:00-0400|2024-03-10 08:00Z"));
    assertThat(spring.times()).containsExactly(0, 1, 2);
    assertThat(spring.timeAxis()).isEqualTo(new TimeAxis("hours", "2024-03-10T01:00:00-05:00"));
    assertThat(refusal(table("2024-03-10T01:00Z|2024-03-10T03:00"))).contains("Row 3", "time zone");
    assertThat(read(table("1700000000|1700005400"), "dateFormat=unix").times())
        .containsExactly(0, 1.5);
    assertThat(read(table("2024-03-10 01:00:00.25|2024-03-10 01:00:01,5"), "unit=s").times())
        .containsExactly(0, 1.25);
  }

  @Test
  void clockTimesPassMidnightOnlyWhereThatIsPlain() {
    assertThat(read(table("22:00|23:30|00:30")).times()).containsExactly(0, 1.5, 2.5);
    assertThat(read(table("08:00|20:00|32:00"), "origin=07:00").times()).containsExactly(1, 13, 25);
    assertThat(refusal(table("08:00|20:00|08:00"))).contains("Row 4", "same day or the next");
    assertThat(read(table("00:30|02:00"), "dateFormat=mm:ss", "unit=s").times())
        .containsExactly(0, 90);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ignore=none", "timeColumn=Date", "timeColumn=Time"})
  void aColumnOfDatesCompletesAColumnOfClockTimes(String option) {
    String text = "Date,Time,x\n2020-01-01,08:00,1\n2020-01-01,20:00,2\n2020-01-03,08:00,3";
    assertThat(read(text, option).times()).containsExactly(0, 12, 48);
  }

  @Test
  void eachGroupCanStartAtItsOwnFirstRow() {
    String text = "id,date,x\na,2020-01-01,1\na,2020-01-03,2\nb,2020-02-01,3\nb,2020-02-05,4";
    assertThat(read(text, "groupBy=id").groups().get(1).measurements().times())
        .containsExactly(31, 35);
    assertThat(read(text, "groupBy=id", "origin=each-group").groups().get(1).measurements().times())
        .containsExactly(0, 4);
  }

  @Test
  void theStartAndEventsMayBeDatesToo() {
    String json =
        "{'model': {'equations': {'x': '-x'}, 'events': [{'at': '2020-03-15', 'set': {'x': 1}}]},"
            + " 't0': '2020-03-09'}";
    Request request = expand(json, table("2020-03-10|2020-03-20")).request();
    assertThat(request.t0()).isEqualTo(Value.of(-1));
    assertThat(request.model().events().get(0).at()).containsExactly("5.0");
    assertThat(refusal(() -> expand(json, "t,x\n0,1\n1,2"))).contains("/t0", "timeAxis");
  }

  @Test
  void labelsPutTimesBackOnTheTablesAxis() {
    assertThat(TimeLabels.of("days", "2024-02-28").label(2)).isEqualTo("2024-03-01");
    assertThat(TimeLabels.of("days", "2024-02-28").label(-0.25)).isEqualTo("2024-02-27T18:00:00");
    assertThat(TimeLabels.of("hours", "2024-03-10T01:00-05:00").label(1))
        .isEqualTo("2024-03-10T02:00:00-05:00");
    assertThat(TimeLabels.of("minutes", "23:00").label(90)).isEqualTo("24:30:00");
    assertThat(TimeLabels.of("years", "2024-02-28").label(1e300)).isEmpty();
  }
}
