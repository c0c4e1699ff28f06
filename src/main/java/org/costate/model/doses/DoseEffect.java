package org.costate.model.doses;

/**
 * What a dose does to derivatives: a linear map of the tangents of the state and of the inflows,
 * with its transpose. An inflow is a slot that changes during the solve, so its cotangent is the
 * adjoint of a state that stands still.
 */
public sealed interface DoseEffect {
  void carry(double[] tangent, double[] slotTangent);

  void reverse(double[] adjoint, double[] cotangents);

  /** An amount is added to a state. */
  record AddedAmount(int state, SlotSum amount) implements DoseEffect {
    @Override
    public void carry(double[] tangent, double[] slotTangent) {
      tangent[state] += amount.along(slotTangent);
    }

    @Override
    public void reverse(double[] adjoint, double[] cotangents) {
      amount.addTo(cotangents, adjoint[state]);
    }
  }

  /** A rate is added to an inflow. */
  record AddedRate(int inflow, SlotSum rate) implements DoseEffect {
    @Override
    public void carry(double[] tangent, double[] slotTangent) {
      slotTangent[inflow] += rate.along(slotTangent);
    }

    @Override
    public void reverse(double[] adjoint, double[] cotangents) {
      rate.addTo(cotangents, cotangents[inflow]);
    }
  }

  /** An inflow becomes 0. */
  record StoppedInflow(int inflow) implements DoseEffect {
    @Override
    public void carry(double[] tangent, double[] slotTangent) {
      slotTangent[inflow] = 0;
    }

    @Override
    public void reverse(double[] adjoint, double[] cotangents) {
      cotangents[inflow] = 0;
    }
  }

  /** The state x becomes kept·x + initial·x₀, with x₀ in the slots from {@code firstInitial} on. */
  record MixedWithInitial(double kept, double initial, int firstInitial) implements DoseEffect {
    @Override
    public void carry(double[] tangent, double[] slotTangent) {
      for (int i = 0; i < tangent.length; i++) {
        tangent[i] = kept * tangent[i] + initial * slotTangent[firstInitial + i];
      }
    }

    @Override
    public void reverse(double[] adjoint, double[] cotangents) {
      for (int i = 0; i < adjoint.length; i++) {
        cotangents[firstInitial + i] += initial * adjoint[i];
        adjoint[i] *= kept;
      }
    }
  }

  /** A steady state is added, whose derivative by each of some slots is one of the columns. */
  record AddedSteadyState(double[] state, int[] sources, double[][] columns) implements DoseEffect {
    @Override
    public void carry(double[] tangent, double[] slotTangent) {
      for (int k = 0; k < sources.length; k++) {
        for (int i = 0; i < tangent.length; i++) {
          tangent[i] += columns[k][i] * slotTangent[sources[k]];
        }
      }
    }

    @Override
    public void reverse(double[] adjoint, double[] cotangents) {
      for (int k = 0; k < sources.length; k++) {
        for (int i = 0; i < adjoint.length; i++) {
          cotangents[sources[k]] += columns[k][i] * adjoint[i];
        }
      }
    }
  }
}
