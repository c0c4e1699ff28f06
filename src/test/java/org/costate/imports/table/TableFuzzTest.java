package org.costate.imports.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.costate.imports.table.file.Workbooks;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whatever the bytes, the reader answers or refuses. Set costate.fuzz for a longer run. */
@Timeout(300)
class TableFuzzTest {
  private static final int ROUNDS = Integer.getInteger("costate.fuzz", 4000);
  private static final List<String> TABLES =
      List.of(
          "t,x,y\n0,1.5,7\n0.5,-2,\n2,\"1,234.5\",9\n",
          "Title\nid;Time;x;dose\n;h;mg;mg\na;0;1,5;4\na;1;2;4\nb;0;3;5\nTotal;;6;\n",
          "date\ttime\tx\n03/04/2020\t22:00\t1\n13/04/2020\t01:00\t2\n",
          "# t name value sd\n0 x 1 0.1\n0 y 2 0.2\n1 x 3 0.1\n",
          "id,date,x\n1,2020-01-01T08:00Z,1\n2,2020-01-02T09:30+05:30,2\n",
          "\"t\" \"x\"\n\"1\" 23:00 1\n\"2\" 00:30 2\n",
          "Cycle,1,2,3\nTime [s],0,60,120\nx,1,OVER,<3\ny,4 ± 1,5 mg,6 g\n\nEnd Time:,12:00\n",
          "id;Dose;0 h;1 h 30 min;1 d\na;1;1,2×10^3;12 %;ND\nb;2;(4 ± 1)×10⁻²;5;6\n",
          "Time\tx\ty\tLOD\n0:00\t1\tBLQ\t0.5\n1.02:00:00\t≤2\t3\t0.5\n\nResults\n\t1\t2\nA\t3\t4\n");
  private static final List<String> PIECES =
      List.of(
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "\"",
          "#",
          ".",
          "-",
          ":",
          "/",
          "%s",
          "(",
          ")",
          "0",
          "99999",
          "1e308",
          "NA",
          "steady",
          "t",
          "x",
          "id",
          "sep=;\n",
          "\uFEFF",
          "\0",
          "é",
          "😀",
          "PM",
          "Z",
          "+18:00",
          "2020-W53",
          "31 Feb 2020",
          "0000-00-00",
          "9999-12-31",
          "1,234",
          "<",
          ">",
          "±",
          "×10^",
          "³",
          "%",
          " h",
          " mg",
          "ND",
          "\n\n",
          "Mean",
          "time");
  private static final List<String> OPTIONS =
      List.of(
          "groupBy=id",
          "timeColumn=column 1",
          "timeColumn=date",
          "decimal=,",
          "dateFormat=dmy",
          "dateFormat=serial",
          "dateFormat=unix",
          "dateFormat=mm:ss",
          "headerRow=0",
          "headerRow=2",
          "delimiter=space",
          "delimiter=x",
          "nameColumn=name",
          "valueColumn=x",
          "weightColumn=x",
          "sdColumns=*:sd",
          "parameterColumns=d:dose",
          "origin=each-group",
          "origin=08:00",
          "unit=ms",
          "missing=1",
          "ignore=x",
          "encoding=UTF-16",
          "columns=y:x",
          "columns=y:y",
          "timeRow=1",
          "timeRow=2",
          "detectionLimit=1",
          "detectionLimit=x",
          "upperLimit=2 g");

  private final Random random = new Random(7);
  private int answered;

  @Test
  void damagedTextIsReadOrRefused() {
    Request request =
        Reads.request("{'model': {'equations': {'x': 'dose', 'y': 'x'}}, 'measurements': {}}");
    Request grouped = request.withMeasurements(request.measurements().withGroupBy("id"));
    for (int round = 0; round < ROUNDS; round++) {
      byte[] file = damage(pick(TABLES)).getBytes(UTF_8);
      String[] options = new String[random.nextInt(3)];
      for (int i = 0; i < options.length; i++) {
        options[i] = pick(OPTIONS);
      }
      String input = new String(file, UTF_8) + List.of(options);
      attempt(input, () -> RequestJson.write(Reads.read(file, options)));
      attempt(
          input,
          () -> Tables.expand(random.nextBoolean() ? request : grouped, file, Limits.DEFAULT));
    }
    assertThat(answered).isBetween(ROUNDS / 10, 2 * ROUNDS - ROUNDS / 10);
  }

  @Test
  void damagedWorkbooksAreReadOrRefused() throws IOException {
    byte[] sound = Workbooks.plain();
    for (int round = 0; round < ROUNDS / 20; round++) {
      byte[] inside = Workbooks.edited(sound, Workbooks.SHEET, this::damage);
      byte[] outside = sound.clone();
      outside[random.nextInt(outside.length)] = (byte) random.nextInt();
      attempt("round " + round, () -> Reads.read(inside));
      attempt("round " + round, () -> Reads.read(outside));
    }
    assertThat(answered).isPositive();
  }

  private void attempt(String input, Runnable reading) {
    try {
      reading.run();
      answered++;
    } catch (InvalidRequest refusal) {
      assertThat(refusal.faults().get(0).pointer()).startsWith("/measurements");
    } catch (RuntimeException crash) {
      throw new AssertionError(input, crash);
    }
  }

  private String damage(String sound) {
    StringBuilder text = new StringBuilder(sound);
    for (int edits = random.nextInt(5); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), at + random.nextInt(random.nextInt(10) == 0 ? 60 : 4));
      text.replace(at, end, random.nextInt(3) == 0 ? "" : pick(PIECES));
    }
    return text.toString();
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
