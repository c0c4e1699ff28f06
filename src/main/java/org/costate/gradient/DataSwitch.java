package org.costate.gradient;

import java.util.ArrayList;
import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.loss.ErrorTerm;
import org.costate.model.CompiledModel;

/**
 * A switch in an error that reads the data, which the solver therefore does not locate.
 *
 * @param function decides the level: its sign, or for a stair its whole part
 * @param jumps whether the error may jump there, and not only bend
 */
record DataSwitch(CompiledTerm function, boolean isStair, boolean jumps) {
  /**
   * The switches of an error, each after those that it is made of. There are none unless the error
   * can jump at a time that the unknowns move.
   */
  static List<DataSwitch> of(CompiledModel model, Formula error) {
    if (!hasJumpOnData(error)) {
      return List.of();
    }
    List<DataSwitch> found = new ArrayList<>();
    collect(model, error, found);
    return found.stream().anyMatch(each -> each.jumps && each.moves()) ? found : List.of();
  }

  private static boolean hasJumpOnData(Formula formula) {
    return formula instanceof Formula.Call call
        && (jumps(call.operator())
            ? !call.dataUses().isEmpty()
            : call.arguments().stream().anyMatch(DataSwitch::hasJumpOnData));
  }

  private static boolean jumps(Operator operator) {
    return switch (operator) {
      case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, SIGN, FLOOR, CEIL, MOD -> true;
      default -> false;
    };
  }

  private static void collect(CompiledModel model, Formula formula, List<DataSwitch> found) {
    if (!(formula instanceof Formula.Call call)) {
      return;
    }
    call.arguments().forEach(argument -> collect(model, argument, found));
    Operator operator = call.operator();
    boolean isStair =
        operator == Operator.FLOOR || operator == Operator.CEIL || operator == Operator.MOD;
    for (Formula function : functions(operator, call.arguments())) {
      if (!function.dataUses().isEmpty()) {
        CompiledTerm compiled = new CompiledTerm(model, new ErrorTerm("", function, List.of()));
        found.add(new DataSwitch(compiled, isStair, jumps(operator)));
      }
    }
  }

  private static List<Formula> functions(Operator operator, List<Formula> arguments) {
    Formula first = arguments.get(0);
    return switch (operator) {
      case ABS, SIGN, FLOOR -> List.of(first);
      case CEIL -> List.of(call(Operator.NEGATE, first));
      case MOD ->
          List.of(call(Operator.MULTIPLY, first, call(Operator.RECIPROCAL, arguments.get(1))));
      case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
          List.of(difference(first, arguments.get(1)));
      case MIN, MAX -> {
        List<Formula> leads = new ArrayList<>();
        for (int k = 1; k < arguments.size(); k++) {
          leads.add(
              difference(new Formula.Call(operator, arguments.subList(0, k)), arguments.get(k)));
        }
        yield leads;
      }
      default -> List.of();
    };
  }

  private static Formula difference(Formula a, Formula b) {
    return call(Operator.ADD, a, call(Operator.NEGATE, b));
  }

  private static Formula call(Operator operator, Formula... arguments) {
    return new Formula.Call(operator, List.of(arguments));
  }

  /** Whether its function reads the state or a slot that an unknown can change. */
  boolean moves() {
    return function.error.states.length + function.error.activeSlots.length > 0;
  }

  double level(double value) {
    return isStair ? Math.floor(value) : Math.signum(value);
  }

  /** How far a value of the function is from changing the level. */
  double margin(double value) {
    return Math.abs(isStair ? value - Math.rint(value) : value);
  }
}
