package org.costate.ode;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steppers of one integrator, each made when it is first needed, and the choice among them. */
final class Steppers {
  /** Every method, in order of preference. The last explicit one must suit every solve. */
  static final List<StepperType> STANDARD = List.of(DormandPrince.TYPE, Bdf.TYPE, Radau.TYPE);

  private final List<StepperType> types;
  private final OdeSystem system;
  private final double[] floors;
  private final @Nullable Stepper[] made;

  /** Whether the present solve may use {@link Bdf}. */
  boolean allowsMultistep;

  Steppers(List<StepperType> types, OdeSystem system, double[] floors) {
    this.types = types;
    this.system = system;
    this.floors = floors;
    made = new Stepper[types.size()];
  }

  static int highestDegree(List<StepperType> types) {
    return types.stream().mapToInt(StepperType::degree).max().orElse(0);
  }

  static int mostRows(List<StepperType> types) {
    return types.stream().mapToInt(StepperType::rows).max().orElse(1);
  }

  Stepper explicit(Settings settings) {
    return Objects.requireNonNull(choose(false, settings), "No explicit stepper suits the solve");
  }

  /** Null if no stiff method can solve this system. */
  @Nullable Stepper stiff(Settings settings) {
    return choose(true, settings);
  }

  private @Nullable Stepper choose(boolean stiff, Settings settings) {
    for (int k = 0; k < made.length; k++) {
      StepperType type = types.get(k);
      if (type.stiff() == stiff
          && (allowsMultistep || !type.equals(Bdf.TYPE))
          && type.suits().test(settings)) {
        if (made[k] == null) {
          made[k] = type.factory().create(system, floors).orElse(null);
        }
        if (made[k] != null) {
          return made[k];
        }
      }
    }
    return null;
  }
}
