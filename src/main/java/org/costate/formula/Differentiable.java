package org.costate.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.formula.Program.Output;
import org.jspecify.annotations.Nullable;

/**
 * A function of the time, the state and the slots, with its exact derivatives. Each program is
 * compiled when first asked for. Safe to share, provided that nothing else now changes the graph.
 */
public final class Differentiable {
  /**
   * The nonzero entries of the derivative by the state, by rows.
   *
   * @param rowStarts where each row starts in {@code columns}, and where the last one ends
   * @param values writes the entries to {@code out}
   */
  public record Jacobian(int[] rowStarts, int[] columns, Program values) {}

  private record Entries(int[] rowStarts, int[] columns, int[] nodes) {}

  private final Graph graph;
  private final int[] outputs;
  private final int states;
  private final BitSet activeSlots;
  private final Once<Program> value;
  private final Once<Program> tangent;
  private final Once<Program> reverse;
  private final Once<Program> gradient;
  private final Once<Optional<Entries>> byState;
  private final Once<Optional<Jacobian>> jacobian;
  private final Once<Program> jacobianAndValue;
  private final Once<Optional<Jacobian>> slotJacobian;

  /**
   * Wraps nodes of a graph.
   *
   * @param states the length of the state
   * @param activeSlots the slots to differentiate by; the others count as constants
   */
  public Differentiable(Graph graph, int[] outputs, int states, BitSet activeSlots) {
    this.graph = graph;
    this.outputs = outputs;
    this.states = states;
    this.activeSlots = activeSlots;
    value = new Once<>(() -> Program.setting(graph, outputs));
    tangent =
        new Once<>(
            () -> Program.setting(graph, new Derivatives(graph).forward(outputs, this::seedOf)));
    reverse = new Once<>(this::compileReverse);
    gradient = new Once<>(this::compileGradient);
    byState = new Once<>(() -> entries(leaf -> graph.indexIn(Port.STATE, leaf)));
    jacobian =
        new Once<>(
            () ->
                byState
                    .get()
                    .map(
                        found ->
                            new Jacobian(
                                found.rowStarts,
                                found.columns,
                                Program.setting(graph, found.nodes))));
    jacobianAndValue = new Once<>(() -> afterJacobian(outputs));
    slotJacobian =
        new Once<>(
            () ->
                entries(leaf -> isActive(leaf) ? graph.indexIn(Port.SLOTS, leaf) : Graph.NONE)
                    .map(
                        found ->
                            new Jacobian(
                                found.rowStarts, found.columns, afterJacobian(found.nodes))));
  }

  public int size() {
    return outputs.length;
  }

  /** Writes the outputs to {@code out}. */
  public Program value() {
    return value.get();
  }

  /** Writes their derivative along {@code seed} and {@code slotSeed} to {@code out}. */
  public Program tangent() {
    return tangent.get();
  }

  /** Writes seedᵀ·∂outputs/∂state to {@code out}, and adds seedᵀ·∂outputs/∂slots to {@code sum}. */
  public Program reverse() {
    return reverse.get();
  }

  /**
   * Writes the outputs to {@code out}, followed by the first one's derivative by each state and
   * then by each active slot.
   */
  public Program gradient() {
    return gradient.get();
  }

  /** Empty for a large dense system, whose Jacobian would not fit in memory as code. */
  public Optional<Jacobian> jacobian() {
    return jacobian.get();
  }

  /** Writes the entries of {@link #jacobian}, which must exist, followed by the outputs. */
  public Program jacobianAndValue() {
    return jacobianAndValue.get();
  }

  /**
   * The derivative by the active slots, if it is not too large. Its program writes the entries of
   * {@link #jacobian}, which must exist, before its own.
   */
  public Optional<Jacobian> slotJacobian() {
    return slotJacobian.get();
  }

  private boolean isActive(int leaf) {
    int slot = graph.indexIn(Port.SLOTS, leaf);
    return slot >= 0 ? activeSlots.get(slot) : graph.indexIn(Port.STATE, leaf) >= 0;
  }

  private int seedOf(int leaf) {
    if (!isActive(leaf)) {
      return Graph.NONE;
    }
    int slot = graph.indexIn(Port.SLOTS, leaf);
    return slot >= 0
        ? graph.input(Port.SLOT_SEED, slot)
        : graph.input(Port.SEED, graph.indexIn(Port.STATE, leaf));
  }

  /** The cotangents of the states, followed by those of the active slots. */
  private int[] cotangents(int[] roots, int[] seeds) {
    int[] leaves =
        IntStream.concat(
                IntStream.range(0, states).map(i -> graph.input(Port.STATE, i)),
                activeSlots.stream().map(slot -> graph.input(Port.SLOTS, slot)))
            .toArray();
    int[] cotangent = new Derivatives(graph).reverse(roots, seeds, this::isActive);
    return Arrays.stream(leaves).map(leaf -> cotangent[leaf]).toArray();
  }

  private Program compileReverse() {
    int[] seeds = IntStream.range(0, outputs.length).map(i -> graph.input(Port.SEED, i)).toArray();
    int[] cotangents = cotangents(outputs, seeds);
    List<Output> written = Program.outputs(graph, Arrays.copyOf(cotangents, states));
    int position = states;
    for (int slot : activeSlots.stream().toArray()) {
      int node = cotangents[position++];
      if (node != Graph.NONE) {
        written.add(new Output(node, slot, true));
      }
    }
    return new Program(graph, written);
  }

  private Program compileGradient() {
    int[] cotangents = cotangents(new int[] {outputs[0]}, new int[] {graph.constant(1)});
    return Program.setting(
        graph, IntStream.concat(Arrays.stream(outputs), Arrays.stream(cotangents)).toArray());
  }

  private Program afterJacobian(int[] nodes) {
    int[] first = byState.get().orElseThrow().nodes;
    return Program.setting(
        graph, IntStream.concat(Arrays.stream(first), Arrays.stream(nodes)).toArray());
  }

  private Optional<Entries> entries(IntUnaryOperator columnOf) {
    return new Derivatives(graph).sparse(outputs, columnOf).map(this::flatten);
  }

  private Entries flatten(Derivatives.SparseRow[] rows) {
    int[] rowStarts = new int[outputs.length + 1];
    List<Integer> columns = new ArrayList<>();
    List<Integer> entries = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      columns.addAll(rows[i].entries().keySet());
      entries.addAll(rows[i].entries().values());
      rowStarts[i + 1] = columns.size();
    }
    return new Entries(rowStarts, unboxed(columns), unboxed(entries));
  }

  private static int[] unboxed(List<Integer> list) {
    return list.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Compiling adds to the graph, which other functions may share, so it takes the graph's lock. */
  private final class Once<T> {
    private final Supplier<T> maker;
    private volatile @Nullable T made;

    Once(Supplier<T> maker) {
      this.maker = maker;
    }

    T get() {
      T result = made;
      if (result == null) {
        synchronized (graph) {
          result = made;
          if (result == null) {
            result = maker.get();
            made = result;
          }
        }
      }
      return result;
    }
  }
}
