package org.costate.imports.table.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackedStringsTest {
  @Test
  void everyStringComesBackInAnyOrderAndWhileMoreAreAdded() {
    var random = new Random(1);
    var packed = new PackedStrings();
    List<String> plain = new ArrayList<>();
    while (plain.size() < 30_000) {
      String text =
          random.nextInt(9) == 0 ? "" : (plain.size() + " µ🧪 ").repeat(random.nextInt(80));
      assertThat(packed.add(text)).isEqualTo(plain.size());
      plain.add(text);
      if (random.nextInt(400) == 0) {
        assertThat(packed.get(plain.size() - 1)).isEqualTo(text);
      }
    }

    assertThat(IntStream.range(0, plain.size()).mapToObj(packed::get).toList()).isEqualTo(plain);
    random
        .ints(1000, 0, plain.size())
        .forEach(i -> assertThat(packed.get(i)).isEqualTo(plain.get(i)));
  }
}
