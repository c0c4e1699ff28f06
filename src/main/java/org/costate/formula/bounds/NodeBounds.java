package org.costate.formula.bounds;

import java.util.Arrays;

/**
 * Bounds on the nodes of a graph over a stretch of time, by interval arithmetic (Moore, Interval
 * Analysis, 1966), and their samples when asked for. It allocates nothing once it is made.
 */
final class NodeBounds {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The gamma function falls up to this argument and rises after it. */
  private static final double GAMMA_MINIMUM_AT = 1.461632144968362;

  final double[] low;
  final double[] high;
  private final FeatureNode[] nodes;
  private final LeafValues leaves;
  private final NodeSamples[] samples;
  private double from;
  private double to;

  /** The nodes before this one have been sampled on the present stretch. */
  private int sampled;

  NodeBounds(FeatureNode[] nodes, LeafValues leaves) {
    this.nodes = nodes;
    this.leaves = leaves;
    low = new double[nodes.length];
    high = new double[nodes.length];
    samples = new NodeSamples[nodes.length];
    Arrays.setAll(samples, id -> new NodeSamples());
    Arrays.fill(low, -INFINITY);
    Arrays.fill(high, INFINITY);
  }

  void cover(double start, double end) {
    from = start;
    to = end;
    sampled = 0;
    for (int id = 0; id < nodes.length; id++) {
      if (nodes[id].bounded()) {
        bound(id, nodes[id]);
      }
    }
  }

  /** The least magnitude that a node can have. */
  double smallest(int id) {
    return Math.max(0, Math.max(low[id], -high[id]));
  }

  double largest(int id) {
    return Math.max(-low[id], high[id]);
  }

  NodeSamples samples(int id) {
    for (; sampled <= id; sampled++) {
      FeatureNode node = nodes[sampled];
      double[] values = samples[sampled].values;
      if (low[sampled] == high[sampled]) {
        Arrays.fill(values, low[sampled]);
      } else if (node.bounded()) {
        sample(node, values);
      }
    }
    return samples[id];
  }

  private void sample(FeatureNode node, double[] values) {
    double[] a = samples[node.a()].values;
    double[] b = samples[node.b()].values;
    double[] c = samples[node.c()].values;
    for (int k = 0; k < NodeSamples.COUNT; k++) {
      double time = NodeSamples.time(k, from, to);
      values[k] =
          switch (node.primitive()) {
            case CONSTANT -> node.value();
            case SLOT -> leaves.slot(node.index());
            case TIME -> time;
            case STATE -> leaves.state(node.index(), time);
            case DATA -> leaves.data(node.index(), time);
            default -> node.primitive().at(a[k], b[k], c[k]);
          };
    }
  }

  private void bound(int id, FeatureNode node) {
    int a = node.a();
    int b = node.b();
    Primitive primitive = node.primitive();
    switch (primitive) {
      case CONSTANT -> set(id, node.value(), node.value());
      case SLOT -> set(id, leaves.slot(node.index()), leaves.slot(node.index()));
      case TIME -> set(id, from, to);
      case STATE, DATA -> {
        sample(node, samples[id].values);
        set(id, samples[id].low(), samples[id].high());
      }
      case ADD -> set(id, low[a] + low[b], high[a] + high[b]);
      case SUBTRACT, GAP -> set(id, low[a] - high[b], high[a] - low[b]);
      case MULTIPLY, AND -> {
        if (a == b) {
          set(id, smallest(a) * smallest(a), largest(a) * largest(a));
        } else {
          multiply(id, a, low[b], high[b]);
        }
      }
      case DIVIDE -> divide(id, a, b);
      case POW -> power(id, a, b);
      case SELECT -> {
        int first = largest(a) == 0 ? node.c() : b;
        int second = smallest(a) > 0 ? b : node.c();
        set(id, Math.min(low[first], low[second]), Math.max(high[first], high[second]));
      }
      case LESS, ATMOST ->
          set(id, primitive.at(high[a], low[b], 0), primitive.at(low[a], high[b], 0));
      case EQUAL -> {
        boolean always = low[a] == high[b] && high[a] == low[b];
        set(id, always ? 1 : 0, low[a] <= high[b] && low[b] <= high[a] ? 1 : 0);
      }
      case OR, MIN, MAX ->
          set(id, primitive.at(low[a], low[b], 0), primitive.at(high[a], high[b], 0));
      case ABS, COSH -> set(id, primitive.at(smallest(a)), primitive.at(largest(a)));
      case SIN -> wave(id, primitive, a, Math.PI / 2);
      case COS -> wave(id, primitive, a, 0);
      case TAN -> {
        boolean hasPole = holdsPhase(a, Math.PI / 2) || holdsPhase(a, -Math.PI / 2);
        set(id, hasPole ? -INFINITY : Math.tan(low[a]), hasPole ? INFINITY : Math.tan(high[a]));
      }
      case LGAMMA -> valley(id, primitive, a, GAMMA_MINIMUM_AT);
      case FACTORIAL -> valley(id, primitive, a, GAMMA_MINIMUM_AT - 1);
      default ->
          set(
              id,
              primitive.at(Math.max(low[a], primitive.first)),
              primitive.at(Math.min(high[a], primitive.last)));
    }
  }

  /** Takes the two ends in either order. Nothing is known of a node if one is not a number. */
  private void set(int id, double one, double other) {
    boolean known = !Double.isNaN(one) && !Double.isNaN(other);
    low[id] = known ? Math.min(one, other) : -INFINITY;
    high[id] = known ? Math.max(one, other) : INFINITY;
  }

  private void multiply(int id, int a, double least, double most) {
    double p = product(low[a], least);
    double q = product(low[a], most);
    double r = product(high[a], least);
    double s = product(high[a], most);
    set(id, Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
  }

  private static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  private void divide(int id, int a, int b) {
    if (low[b] >= 0 || high[b] <= 0) {
      double sign = low[b] >= 0 ? 1 : -1;
      multiply(id, a, sign / largest(b), sign / smallest(b));
    } else {
      set(id, -INFINITY, INFINITY);
    }
  }

  private void power(int id, int a, int b) {
    double n = low[b];
    if (n != high[b] || n != Math.rint(n)) {
      multiply(id, b, Math.log(Math.max(low[a], 0)), Math.log(high[a]));
      set(id, Math.exp(low[id]), Math.exp(high[id]));
    } else if (n % 2 == 0) {
      set(id, Math.pow(smallest(a), n), Math.pow(largest(a), n));
    } else if (n < 0 && smallest(a) == 0) {
      set(id, -INFINITY, INFINITY);
    } else {
      set(id, Math.pow(low[a], n), Math.pow(high[a], n));
    }
  }

  private void wave(int id, Primitive wave, int a, double crestAt) {
    if (!(high[a] - low[a] < 2 * Math.PI)) {
      set(id, -1, 1);
      return;
    }
    double first = wave.at(low[a]);
    double last = wave.at(high[a]);
    set(
        id,
        holdsPhase(a, crestAt + Math.PI) ? -1 : Math.min(first, last),
        holdsPhase(a, crestAt) ? 1 : Math.max(first, last));
  }

  private boolean holdsPhase(int a, double phase) {
    return Math.ceil((low[a] - phase) / (2 * Math.PI)) <= (high[a] - phase) / (2 * Math.PI);
  }

  private void valley(int id, Primitive function, int a, double lowestAt) {
    set(
        id,
        function.at(Math.max(low[a], Math.min(high[a], lowestAt))),
        Math.max(function.at(low[a]), function.at(high[a])));
  }
}
