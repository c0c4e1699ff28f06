package org.costate.request;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.costate.request.fields.RecordFields;

/**
 * How much one request, and all of them together, may ask for. Each limit is set by the property
 * {@code costate.limits.} and its name in kebab case.
 *
 * @param bodyBytes the size of a request's body
 * @param unpackedBytes the size of an archive or workbook once unpacked
 * @param rows rows of measurements and recorded inputs, over all experiments
 * @param cells numbers in all the columns of a request
 * @param states the states of a model
 * @param unknowns unknowns, over all experiments
 * @param experiments the experiments of a request
 * @param entries parameters, initial values, definitions, events and the like in a request
 * @param modelSize the experiments times the names and events that each of them holds
 * @param formulaLength characters in one formula
 * @param formulaDepth the nesting of one formula
 * @param totalFormulaLength characters in all the formulas of a request
 * @param events the events of one experiment
 * @param starts the starts of a job
 * @param steps descent steps
 * @param solverSteps steps in one solve
 * @param trajectoryBytes memory for a stored forward solution, past which it is checkpointed
 * @param outputValues numbers in the answer to a simulation or a trajectory
 * @param jobSeconds the running time of a job
 * @param callSeconds the running time of a synchronous call
 * @param queuedJobs jobs that wait for a worker
 * @param openStreams event streams open on one node
 */
public record Limits(
    long bodyBytes,
    long unpackedBytes,
    int rows,
    int cells,
    int states,
    int unknowns,
    int experiments,
    int entries,
    int modelSize,
    int formulaLength,
    int formulaDepth,
    int totalFormulaLength,
    int events,
    int starts,
    int steps,
    long solverSteps,
    long trajectoryBytes,
    int outputValues,
    int jobSeconds,
    int callSeconds,
    int queuedJobs,
    int openStreams) {

  /** The defaults, which a 512 MiB heap can serve. */
  public static final Limits DEFAULT =
      new Limits(
          /* bodyBytes= */ 64L << 20,
          /* unpackedBytes= */ 256L << 20,
          /* rows= */ 2_000_000,
          /* cells= */ 8_000_000,
          /* states= */ 5_000,
          /* unknowns= */ 50_000,
          /* experiments= */ 10_000,
          /* entries= */ 500_000,
          /* modelSize= */ 2_000_000,
          /* formulaLength= */ 100_000,
          /* formulaDepth= */ 200,
          /* totalFormulaLength= */ 2_000_000,
          /* events= */ 10_000,
          /* starts= */ 10_000,
          /* steps= */ 1_000_000,
          /* solverSteps= */ 10_000_000,
          /* trajectoryBytes= */ 32L << 20,
          /* outputValues= */ 5_000_000,
          /* jobSeconds= */ 3_600,
          /* callSeconds= */ 60,
          /* queuedJobs= */ 10_000,
          /* openStreams= */ 1_000);

  /** The name of each limit, such as {@code bodyBytes}. */
  public static List<String> names() {
    return List.copyOf(RecordFields.fields(Limits.class).keySet());
  }

  /** The property that sets a limit, such as {@code costate.limits.body-bytes}. */
  public static String property(String name) {
    return "costate.limits." + name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  /** A copy with the named limit changed. */
  public Limits with(String name, long value) {
    if (value < 0) {
      throw new IllegalArgumentException(property(name) + " cannot be negative: " + value);
    }
    return field(name).type() == long.class
        ? RecordFields.with(this, name, value)
        : RecordFields.with(this, name, (int) Math.min(value, Integer.MAX_VALUE));
  }

  /** The value of the named limit. */
  public long get(String name) {
    return ((Number) Objects.requireNonNull(field(name).of(this))).longValue();
  }

  /**
   * The message for a breach of the named limit.
   *
   * @param what the start of the sentence, such as {@code the model has 6000 states}
   */
  public String breach(String name, String what) {
    return what + ", which is past the limit of " + get(name) + " (" + property(name) + ").";
  }

  private static RecordFields.Field field(String name) {
    return Objects.requireNonNull(RecordFields.fields(Limits.class).get(name), name);
  }
}
