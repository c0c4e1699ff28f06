package org.costate.formula;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Graph nodes compiled to hidden classes, which the JVM unloads once nothing uses them. */
public final class Program {
  /** Bounds the memory that the classes of models no longer in use can keep. */
  private static final int CACHED_BYTES = 8 << 20;

  /** An allowance for what the JVM holds of a class besides its bytecode. */
  private static final int BYTES_PER_CLASS = 4096;

  /** A node to store in {@code out}, or to add to {@code sum}. */
  record Output(int node, int index, boolean adds) {}

  /** Equal bytecode is one class, so the JIT's work on it serves every model that has it. */
  private static final Cache<ByteBuffer, Constructor<? extends Kernel>> CLASSES =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_BYTES)
          .weigher(
              (ByteBuffer code, Constructor<? extends Kernel> made) ->
                  BYTES_PER_CLASS + code.capacity())
          .executor(Runnable::run)
          .build();

  private final List<Constructor<? extends Kernel>> parts = new ArrayList<>();
  private final int scratchSize;

  Program(Graph graph, List<Output> outputs) {
    KernelSchedule schedule = new KernelSchedule(graph, outputs);
    for (KernelSchedule.Part part : schedule.parts()) {
      parts.add(
          CLASSES.get(
              ByteBuffer.wrap(new BytecodeEmitter(graph, schedule, part).classFile()),
              Program::define));
    }
    scratchSize = schedule.scratchSize();
  }

  /** A program that writes the nodes to {@code out} in order; {@link Graph#NONE} writes 0. */
  static Program setting(Graph graph, int[] nodes) {
    return new Program(graph, outputs(graph, nodes));
  }

  static List<Output> outputs(Graph graph, int[] nodes) {
    List<Output> outputs = new ArrayList<>();
    for (int i = 0; i < nodes.length; i++) {
      outputs.add(new Output(nodes[i] == Graph.NONE ? graph.constant(0) : nodes[i], i, false));
    }
    return outputs;
  }

  private static Constructor<? extends Kernel> define(ByteBuffer code) {
    try {
      byte[] bytes = new byte[code.capacity()];
      code.get(0, bytes);
      return MethodHandles.lookup()
          .defineHiddenClass(bytes, true)
          .lookupClass()
          .asSubclass(Kernel.class)
          .getDeclaredConstructor();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot load a compiled formula", e);
    }
  }

  boolean isStateless() {
    return parts.size() == 1;
  }

  /** A kernel for one thread. */
  public Kernel newKernel() {
    Kernel[] kernels = new Kernel[parts.size()];
    double[] scratch = new double[scratchSize];
    try {
      for (int i = 0; i < kernels.length; i++) {
        kernels[i] = parts.get(i).newInstance();
        kernels[i].scratch = scratch;
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot start a compiled formula", e);
    }
    return kernels.length == 1 ? kernels[0] : new Sequence(kernels);
  }

  private static final class Sequence extends Kernel {
    private final Kernel[] parts;

    Sequence(Kernel[] parts) {
      this.parts = parts;
    }

    @Override
    public void run(
        double time,
        double[] state,
        double[] slots,
        double[] seed,
        double[] slotSeed,
        double[] out,
        double[] sum) {
      for (Kernel part : parts) {
        part.run(time, state, slots, seed, slotSeed, out, sum);
      }
    }
  }
}
