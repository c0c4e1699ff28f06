package org.costate.request.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.request.Requests.decayWith;
import static org.costate.request.Requests.faults;
import static org.costate.request.Requests.job;
import static org.costate.request.Requests.read;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.loss.Loss;
import org.costate.loss.LossType;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;

class TranslatorTest {
  private static final String ROWS =
      "'measurements': {'times': [1, 2], 'values': {'x': [0.7, 0.3]}}";

  @Test
  void aTopLevelUnknownThatEveryExperimentOverridesIsNoUnknown() {
    Problem problem =
        job(
            decayWith(
                """
            'measurements': null, 'initial': {'x': {'guess': 2}}, 't0': {'guess': 0}, 'experiments': [
              {'name': 'a', 'parameters': {'k': {'guess': 1}}, 't0': 0, %s},
              {'name': 'b', 'parameters': {'k': 3}, 'initial': {'x': 1}, 't0': {'guess': 0}, %s}]"""
                    .formatted(ROWS, ROWS)));

    assertThat(problem.unknowns())
        .extracting(Unknown::dottedName)
        .containsExactly("initial.x", "experiments.a.parameters.k", "experiments.b.t0");
  }

  @Test
  void anOverriddenUnknownStillCountsWhereASteadyStateIsFoundUnderIt() {
    Problem problem =
        job(
            decayWith(
                "'measurements': null, 'experiments': [{'name': 'a', 'parameters': {'k': 3}, 'steadyState': {}, %s}]"
                    .formatted(ROWS)));

    assertThat(problem.unknowns()).extracting(Unknown::dottedName).containsExactly("parameters.k");
  }

  @Test
  void aSteadyStateHasTheTriggeredEventsAloneAndInputsHeldAtT0() {
    Setup setup =
        job(decayWith(
                """
            't0': 0.5, 'steadyState': {}, 'model': {'equations': {'x': 'u - k*x'},
              'inputs': {'u': {'times': [0, 1], 'values': [2, 4]}},
              'events': [{'at': 1, 'set': {'x': 0}}, {'when': 'x > 9', 'set': {'x': 0}}]}"""))
            .experiments()
            .get(0)
            .setup();
    Setup settling = setup.equilibration();

    assertThat(setup.initial()).isEmpty();
    assertThat(settling.events())
        .singleElement()
        .isInstanceOf(Event.Triggered.class)
        .isSameAs(setup.events().get(1));
    assertThat(settling.inputs().get("u").at(100)).isEqualTo(3);
  }

  @Test
  void aGuessThatIsLeftOutIsTheMiddleOfTheBoundsOnItsScale() {
    Problem problem =
        job(
            decayWith(
                "'initial': {'x': {'min': 1, 'max': 100}}, 'parameters': {'k': {'min': 1, 'max': 100, 'scale': 'log10'}}"));

    assertThat(problem.guesses()).containsExactly(new double[] {50.5, 10}, within(1e-12));
  }

  @Test
  void withoutT0TheAbsoluteClockStartsAtTheFirstRowAndTheRelativeAtZero() {
    assertThat(job(decayWith("'t0': null")).experiments().get(0).setup().t0())
        .isEqualTo(new Quantity.Known(1));
    Problem relative = job(decayWith("'t0': null, 'clock': 'relative'"));
    assertThat(relative.experiments().get(0).setup().t0()).isEqualTo(new Quantity.Known(0));
    assertThat(relative.warnings()).isEmpty();
  }

  @Test
  void aT0ThatDependsOnAnUnknownMayComeAfterARow() {
    assertThat(job(decayWith("'t0': '1.5*k'")).warnings()).isEmpty();
  }

  @Test
  void aNominalValueOutsideItsBoundsIsEvaluatedAsItIsAndFittedFromTheBound() {
    Request request =
        read(decayWith("'petab': {}, 'parameters': {'k': {'guess': 5, 'min': 0, 'max': 2}}"));

    assertThat(Translator.gradient(request, Limits.DEFAULT).problem().guesses()).containsExactly(5);
    assertThat(Translator.job(request, Limits.DEFAULT).problem().guesses()).containsExactly(2);
  }

  @Test
  void theLossOfOneNameTakesWhatItLeavesOutFromTheCommonOne() {
    Loss loss = lossOf("'loss': {'type': 'laplace', 'sd': 3, 'byName': {'x': {'sd': 2}}}");

    assertThat(loss.spec("x").type()).isEqualTo(LossType.LAPLACE);
    assertThat(loss.spec("x").sd()).isEqualTo(Formula.number(2));
  }

  @Test
  void aLossWhoseEveryNameHasALikelihoodIsALikelihood() {
    assertThat(lossOf("'loss': {'byName': {'x': {'type': 'gaussian'}}}").isLikelihood()).isTrue();
  }

  @Test
  void onlyAJobNeedsAnUnknownAndOnlyASimulationDoesWithoutMeasurements() {
    Request known = read(decayWith("'parameters': {'k': 1}"));
    Request bare = known.withMeasurements(null);

    assertThat(Translator.gradient(known, Limits.DEFAULT).problem().unknowns()).isEmpty();
    assertThat(Translator.simulation(bare.withTimes(new double[] {3}), Limits.DEFAULT).times())
        .containsExactly(3);
    assertThatThrownBy(() -> Translator.simulation(bare, Limits.DEFAULT))
        .hasMessageStartingWith("/times");
    assertThatThrownBy(() -> Translator.gradient(bare, Limits.DEFAULT))
        .hasMessageStartingWith("/measurements");
  }

  @Test
  void aSimulationPastTheLimitOnItsOutputIsRefused() {
    Request request = read(decayWith("'times': [1, 2, 3]"));

    assertThatThrownBy(() -> Translator.simulation(request, Limits.DEFAULT.with("outputValues", 2)))
        .hasMessageContaining("costate.limits.output-values");
  }

  @Test
  void aLongChainThatDoublesAtEveryLinkCostsOnlyItsText() {
    String chain = joined(20_000, i -> "'d%d': 'd%d + d%d'".formatted(i, i + 1, i + 1));
    String model = "'model': {'equations': {'x': '-d0*x'}, 'definitions': {%s, 'd20000': '%s'}}";

    assertThat(
            job(decayWith(model.formatted(chain, "k")))
                .experiments()
                .get(0)
                .setup()
                .equations()
                .definitions())
        .hasSize(20_001);
    assertThat(faults(decayWith(model.formatted(chain, "d0"))))
        .singleElement()
        .satisfies(
            fault -> assertThat(fault.detail()).contains("depends on itself").hasSizeLessThan(200));
  }

  @Test
  void thousandsOfSubjectsWithOwnUnknownsShareOneModelAndOneError() {
    String subjects =
        joined(
            5_000,
            i -> "{'name': 's%d', 'parameters': {'k': {'guess': 1}}, %s}".formatted(i, ROWS));
    Problem problem = job(decayWith("'measurements': null, 'experiments': [" + subjects + "]"));
    Problem.Series first = problem.experiments().get(0);
    Problem.Series last = problem.experiments().get(4_999);

    assertThat(problem.unknowns()).hasSize(5_000);
    assertThat(last.setup().equations()).isSameAs(first.setup().equations());
    assertThat(last.target().observations().terms().get(0))
        .isSameAs(first.target().observations().terms().get(0));
  }

  @Test
  void aRequestThatIsWrongThroughoutGetsABoundedAnswer() {
    String equations = joined(4_000, i -> "'x%d': 'y%d'".formatted(i, i));

    assertThat(faults(decayWith("'model': {'equations': {" + equations + "}}"))).hasSize(1_001);
  }

  private static Loss lossOf(String fields) {
    return job(decayWith(fields)).experiments().get(0).target().loss();
  }

  private static String joined(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }
}
