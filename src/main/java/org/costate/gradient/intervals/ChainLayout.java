package org.costate.gradient.intervals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.loss.Intervals;

/**
 * Some intervals laid out as one chain.
 *
 * @param members the indices that the intervals had, in order of time
 * @param links the interval of the chain that each member is; replicates share one
 */
public record ChainLayout(int[] members, int[] links, Intervals intervals) {

  /** Splits intervals into chains. More than one is needed only where some overlap. */
  public static List<ChainLayout> of(Intervals all) {
    double[] from = all.from();
    double[] to = all.to();
    List<Integer> left =
        IntStream.range(0, to.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> to[i]).thenComparingDouble(i -> -from[i]))
            .toList();
    List<ChainLayout> chains = new ArrayList<>();
    while (!left.isEmpty()) {
      List<Integer> later = new ArrayList<>();
      IntStream.Builder members = IntStream.builder();
      IntStream.Builder links = IntStream.builder();
      IntStream.Builder distinct = IntStream.builder();
      int link = -1;
      int last = -1;
      for (int i : left) {
        if (last < 0 || from[i] >= to[last]) {
          distinct.add(i);
          link++;
          last = i;
        }
        if (from[i] == from[last] && to[i] == to[last]) {
          members.add(i);
          links.add(link);
        } else {
          later.add(i);
        }
      }
      chains.add(
          new ChainLayout(
              members.build().toArray(),
              links.build().toArray(),
              all.pick(distinct.build().toArray())));
      left = later;
    }
    return chains;
  }
}
