package org.costate.bench;

import org.costate.fit.Coverage;

/** Prints how often the 95 % intervals, profiles and band hold the truth. Takes the draws. */
public final class CoverageStudy {
  private CoverageStudy() {}

  public static void main(String[] args) {
    int draws = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    for (Coverage.Noise noise : Coverage.Noise.values()) {
      Coverage.of(noise, draws, true)
          .forEach(
              (name, share) ->
                  System.out.printf("%-10s %-26s %.1f %%%n", noise, name, 100 * share));
    }
  }
}
