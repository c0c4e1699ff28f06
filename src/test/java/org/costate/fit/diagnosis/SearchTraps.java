package org.costate.fit.diagnosis;

import static org.costate.fit.Fits.measurements;
import static org.costate.fit.diagnosis.Curves.logUniform;
import static org.costate.fit.diagnosis.Curves.map;
import static org.costate.fit.diagnosis.Curves.noisy;
import static org.costate.fit.diagnosis.Curves.times;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.costate.fit.diagnosis.Situation.Draw;

/** Fits in which a plain descent ends at the wrong point, or at one of several. */
public final class SearchTraps {
  public static final List<Situation> ALL =
      List.of(
          new Situation("alias of a spring", "aliased", SearchTraps::alias),
          new Situation("alias on a trend", "aliased", random -> waveOnTrend(true, random)),
          new Situation(
              "wave on a trend, guessed far off",
              "correlated-residuals",
              random -> waveOnTrend(false, random)),
          new Situation(
              "swapped rates in a closed form", "another-optimum", SearchTraps::closedForm),
          new Situation("swapped rates", "another-optimum", random -> mirror(false, random)),
          new Situation(
              "swapped rates, by clearance", "another-optimum", random -> mirror(true, random)),
          new Situation("trough samples", "sample-at-event", SearchTraps::trough),
          new Situation("mass action", "", random -> massAction("'min': 0", random)),
          new Situation(
              "mass action, log scale", "", random -> massAction("'scale': 'log'", random)),
          new Situation("mass action, counts", "", SearchTraps::massActionCounts),
          new Situation("times in seconds", "", SearchTraps::seconds),
          new Situation("calendar years", "", random -> calendar("", random)),
          new Situation(
              "calendar years, log scale", "", random -> calendar(", 'scale': 'log'", random)),
          new Situation("calendar years, any guess", "", SearchTraps::calendarFromAnywhere),
          new Situation("calendar years, decay", "", SearchTraps::calendarDecay),
          new Situation("time of a second dose", "", random -> secondDose(24, random)),
          new Situation("time of a second dose, 240 rows", "", random -> secondDose(240, random)),
          new Situation("lag of an oral dose", "", SearchTraps::lag),
          new Situation("time of a switch", "", SearchTraps::switchTime),
          new Situation("narrow pulse", "", random -> pulse(false, random)),
          new Situation("narrow pulse of unknown time", "", random -> pulse(true, random)),
          new Situation("zero before the dose", "", SearchTraps::predoseZero));

  private SearchTraps() {}

  private static Draw alias(RandomGenerator random) {
    double k = random.nextDouble(60, 300);
    double fast =
        random.nextInt(1, 3) * 20 * Math.PI + (random.nextBoolean() ? 1 : -1) * Math.sqrt(k);
    double[] times = times(40, 4);
    return new Draw(
        Map.of("parameters.k", k),
        """
        {'model': {'equations': {'x': 'v', 'v': '-k*x - c*v'}}, 'initial': {'x': 1, 'v': {'guess': 0}},
         'parameters': {'k': {'guess': %s, 'min': 0}, 'c': {'guess': 1, 'min': 0}}}"""
            .formatted(fast * fast * random.nextDouble(0.99, 1.01)),
        measurements("x", times, noisy(map(times, t -> Curves.spring(k, t)), 0.02, random)));
  }

  private static Draw mirror(boolean byClearance, RandomGenerator random) {
    double ka = logUniform(0.05, 0.2, random);
    double ke = logUniform(0.7, 2, random);
    double[] values = noisy(map(Curves.BLOOD_TIMES, t -> Curves.oral(ka, ke, 6, t)), 0.03, random);
    String model =
        byClearance
            ? """
            {'model': {'equations': {'gut': '-ka*gut', 'body': 'ka*gut - CL/V*body'}, 'definitions': {'conc': 'body/V'}},
             'initial': {'gut': 100, 'body': 0},
             'parameters': {'ka': {'guess': 1, 'min': 0}, 'CL': {'guess': 3, 'min': 0}, 'V': {'guess': 30, 'min': 0}}}"""
            : "{'parameters': {'ka': {'guess': 1, 'scale': 'log'}, 'ke': {'guess': 0.1, 'scale': 'log'}, 'V': {'guess': 30, 'scale': 'log'}}}";
    return new Draw(
        Map.of("parameters.ka", ka, "parameters.V", 6.0),
        Curves.ORAL,
        model,
        measurements("conc", Curves.BLOOD_TIMES, values));
  }

  private static Draw waveOnTrend(boolean atAlias, RandomGenerator random) {
    double frequency = random.nextDouble(0.5, 1.5);
    double[] times = times(60, 60);
    return new Draw(
        Map.of("parameters.w", frequency),
        """
        {'model': {'equations': {'x': 'b'}, 'definitions': {'y': 'x + a*sin(w*t)'}}, 'initial': {'x': {'guess': 5}},
         'parameters': {'b': {'guess': 2}, 'a': {'guess': 1, 'min': 0}, 'w': {'guess': %s}}}"""
            .formatted(atAlias ? frequency + 2 * Math.PI + 0.005 : 2.5),
        measurements(
            "y", times, noisy(map(times, t -> 5 + 2 * t + Math.sin(frequency * t)), 0.1, random)));
  }

  private static Draw closedForm(RandomGenerator random) {
    double ka = logUniform(0.05, 0.2, random);
    return new Draw(
        Map.of("parameters.ka", ka, "parameters.V", 6.0),
        """
        {'model': {'equations': {'x': '0'}, 'definitions': {'conc': '100*ka/V/(ka - ke)*(exp(-ke*t) - exp(-ka*t))'}}, 'initial': {'x': 0},
         'parameters': {'ka': {'guess': 1, 'scale': 'log'}, 'ke': {'guess': 0.1, 'scale': 'log'}, 'V': {'guess': 30, 'scale': 'log'}}}""",
        measurements(
            "conc",
            Curves.BLOOD_TIMES,
            noisy(map(Curves.BLOOD_TIMES, t -> Curves.oral(ka, 1.2, 6, t)), 0.03, random)));
  }

  private static Draw calendarDecay(RandomGenerator random) {
    double rate = random.nextDouble(0.02, 0.12);
    double[] times = map(times(31, 31), t -> 1989 + t);
    return new Draw(
        Map.of("parameters.k", rate),
        """
        {'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': {'guess': %s%s}}, 'parameters': {'k': {'guess': %s%s}}}"""
            .formatted(
                logUniform(10, 200, random),
                random.nextBoolean() ? ", 'min': 0" : "",
                logUniform(0.001, 0.15, random),
                random.nextBoolean() ? ", 'min': 0" : ", 'scale': 'log'"),
        measurements(
            "x", times, noisy(map(times, t -> 80 * Math.exp(-rate * (t - 1990))), 0.5, random)));
  }

  private static Draw trough(RandomGenerator random) {
    double left = Math.exp(-12 * random.nextDouble(0.08, 0.12));
    double[] times = times(19, 228);
    double[] values =
        noisy(
            map(times, t -> 12.5 * left * (1 - Math.pow(left, t / 12)) / (1 - left)), 0.2, random);
    return new Draw(
        Map.of("parameters.V", 40.0),
        """
        {'model': {'equations': {'conc': '-ke*conc'}, 'events': [{'at': 0, 'every': 12, 'count': 20, 'set': {'conc': 'conc + 500/V'}}]},
         'initial': {'conc': 0}, 'parameters': {'ke': {'guess': 0.2, 'scale': 'log'}, 'V': {'guess': 30, 'scale': 'log'}}}""",
        measurements("conc", times, values));
  }

  private static Draw massAction(String scale, RandomGenerator random) {
    double people = Math.rint(logUniform(1e6, 1e8, random));
    double beta = random.nextDouble(0.42, 0.7);
    double[] times = times(50, 100);
    return new Draw(
        Map.of("parameters.b", beta / people, "parameters.gamma", 0.2),
        """
        {'model': {'equations': {'S': '-b*S*I', 'I': 'b*S*I - gamma*I'}}, 'initial': {'S': %s, 'I': 10},
         'parameters': {'b': {'guess': 0.5, %s}, 'gamma': {'guess': 0.5, %s}}}"""
            .formatted(people - 10, scale, scale),
        measurements(
            "I", times, noisy(Curves.epidemic(beta, people, times)[1], 0.002 * people, random)));
  }

  private static Draw massActionCounts(RandomGenerator random) {
    double people = Math.rint(logUniform(1e5, 1e7, random));
    double beta = random.nextDouble(0.5, 0.8);
    double[] times = times(30, 60);
    double[] cases =
        map(
            Curves.epidemic(beta, people, times)[1],
            infected -> Curves.poisson(infected / 1000, random));
    return new Draw(
        Map.of("parameters.b", beta / people, "parameters.gamma", 0.2),
        """
        {'model': {'equations': {'S': '-b*S*I', 'I': 'b*S*I - gamma*I'}, 'definitions': {'cases': 'I/1000'}},
         'initial': {'S': %s, 'I': {'guess': 1, 'min': 0}}, 'loss': {'type': 'poisson'},
         'parameters': {'b': {'guess': %s, 'min': 0}, 'gamma': {'guess': 0.1, 'min': 0}}}"""
            .formatted(people - 10, logUniform(0.1, 2, random)),
        measurements("cases", times, cases));
  }

  private static Draw calendarFromAnywhere(RandomGenerator random) {
    double rate = random.nextDouble(0.02, 0.12);
    boolean limited = random.nextBoolean();
    double[] times = map(times(31, 31), t -> 1989 + t);
    double[] values =
        map(
            times,
            t -> limited ? Curves.logistic(15, rate, t - 1990) : 15 * Math.exp(rate * (t - 1990)));
    return new Draw(
        Map.of("parameters.r", rate),
        """
        {'model': {'equations': {'x': 'r*x%s'}}, 'initial': {'x': {'guess': %s%s}}, 'parameters': {'r': {'guess': %s%s}}}"""
            .formatted(
                limited ? "*(1 - x/100)" : "",
                logUniform(0.1, 20, random),
                random.nextBoolean() ? ", 'min': 0" : "",
                logUniform(0.001, 0.15, random),
                random.nextBoolean() ? ", 'min': 0" : ""),
        measurements("x", times, noisy(values, 0.2, random)));
  }

  private static Draw seconds(RandomGenerator random) {
    double rate = random.nextDouble(0.4, 0.8) / 86_400;
    double[] times = times(20, 20 * 86_400);
    return new Draw(
        Map.of("parameters.r", rate, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, noisy(map(times, t -> Curves.logistic(5, rate, t)), 2, random)));
  }

  private static Draw calendar(String scale, RandomGenerator random) {
    double rate = random.nextDouble(0.02, 0.06);
    double[] times = map(times(31, 31), t -> 1989 + t);
    return new Draw(
        Map.of("parameters.r", rate),
        """
        {'model': {'equations': {'x': 'r*x*(1 - x/100)'}}, 'initial': {'x': {'guess': 1, 'min': 0%s}},
         'parameters': {'r': {'guess': 0.001%s}}}"""
            .formatted(scale, scale),
        measurements(
            "x", times, noisy(map(times, t -> Curves.logistic(15, rate, t - 1990)), 0.2, random)));
  }

  private static Draw secondDose(int rows, RandomGenerator random) {
    double when = random.nextInt(10, 20) + random.nextDouble(0.1, 0.9);
    double[] times = times(rows, 24);
    double[] values =
        map(
            times,
            t -> 10 * Math.exp(-0.15 * t) + (t > when ? 6 * Math.exp(-0.15 * (t - when)) : 0));
    return new Draw(
        Map.of("parameters.when", when, "parameters.k", 0.15),
        """
        {'model': {'equations': {'x': '-k*x'}, 'events': [{'at': 'when', 'set': {'x': 'x + 6'}}]}, 'initial': {'x': 10},
         'parameters': {'k': {'guess': 0.1, 'min': 0}, 'when': {'guess': %s}}}"""
            .formatted(random.nextDouble(2, 8)),
        measurements("x", times, noisy(values, 0.05, random)));
  }

  private static Draw lag(RandomGenerator random) {
    double lag = random.nextDouble(2, 6);
    double[] times = times(48, 24);
    return new Draw(
        Map.of("parameters.lag", lag, "parameters.ke", 0.15),
        """
        {'model': {'equations': {'gut': '-ka*gut', 'conc': 'ka*gut/V - ke*conc'}, 'events': [{'at': 'lag', 'set': {'gut': 'gut + 100'}}]},
         'initial': {'gut': 0, 'conc': 0}, 'parameters': {'ka': {'guess': 1, 'min': 0.5}, 'ke': {'guess': 0.1, 'min': 0, 'max': 0.5},
         'V': {'guess': 20, 'min': 0}, 'lag': {'guess': 0.2, 'min': 0}}}""",
        measurements(
            "conc",
            times,
            noisy(map(times, t -> Curves.oral(1.2, 0.15, 30, t - lag)), 0.04, random)));
  }

  private static Draw switchTime(RandomGenerator random) {
    double off = random.nextDouble(12, 24);
    double[] times = times(30, 30);
    double[] values =
        map(
            times,
            t ->
                10
                    * (1 - Math.exp(-0.8 * Math.min(t, off)))
                    * Math.exp(-0.8 * Math.max(0, t - off)));
    return new Draw(
        Map.of("parameters.off", off, "parameters.k", 0.8),
        """
        {'model': {'equations': {'x': 'if(t < off, q, 0) - k*x'}}, 'initial': {'x': 0},
         'parameters': {'k': {'guess': 0.3, 'min': 0}, 'q': {'guess': 2, 'min': 0}, 'off': {'guess': %s}}}"""
            .formatted(random.nextBoolean() ? 3 : 40),
        measurements("x", times, noisy(values, 0.2, random)));
  }

  private static Draw pulse(boolean unknownTime, RandomGenerator random) {
    double when = 5 * random.nextInt(5, 12) + random.nextDouble(1, 4);
    double[] times = times(20, 100);
    double[] values = map(times, t -> 1 + (t > when ? 4 * Math.exp(-0.05 * (t - when)) : 0));
    return new Draw(
        unknownTime
            ? Map.of("parameters.k", 0.05, "parameters.when", when)
            : Map.of("parameters.k", 0.05, "parameters.dose", 4.0),
        """
        {'model': {'equations': {'x': 'dose*exp(-((t - when)/0.002)^2/2)/(0.002*sqrt(2*pi)) - k*(x - 1)'}}, 'initial': {'x': 1},
         'parameters': {'k': {'guess': 0.1, 'min': 0}, %s}}"""
            .formatted(
                unknownTime
                    ? "'dose': 4, 'when': {'guess': 12}"
                    : "'dose': {'guess': 1, 'min': 0}, 'when': " + when),
        measurements("x", times, noisy(values, 0.02, random)));
  }

  private static Draw predoseZero(RandomGenerator random) {
    double[] times =
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(Curves.BLOOD_TIMES)).toArray();
    return new Draw(
        Map.of("parameters.ka", 1.2, "parameters.ke", 0.12, "parameters.V", 30.0),
        Curves.ORAL,
        """
        {'parameters': {'ka': {'guess': 1, 'min': 0.5}, 'ke': {'guess': 0.1, 'min': 0, 'max': 0.5}, 'V': {'guess': 20, 'scale': 'log'},
          'cv': {'guess': 0.2, 'scale': 'log'}}, 'loss': {'type': 'gaussian', 'sd': 'cv*conc'}}""",
        measurements(
            "conc",
            times,
            map(times, t -> Curves.oral(1.2, 0.12, 30, t) * (1 + 0.05 * random.nextGaussian()))));
  }
}
