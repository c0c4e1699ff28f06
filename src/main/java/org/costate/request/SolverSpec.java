package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** How to solve the equations and differentiate the loss. */
@Schema(name = "Solver", description = "How to solve the equations and differentiate the loss.")
public record SolverSpec(
    @Schema(
            description = "The stepper. By default (auto) it notices stiffness and changes over.",
            allowableValues = {"auto", "explicit", "stiff"})
        @Nullable String method,
    @Schema(
            description =
                "The backward adjoint, forward sensitivities, or the quicker of the two "
                    + "(auto, the default).",
            allowableValues = {"auto", "adjoint", "forward"})
        @Nullable String gradient,
    @Schema(
            description =
                "The relative tolerance, held for the whole job. By default it tightens as "
                    + "the fit closes in.",
            minimum = "1e-15",
            maximum = "0.5")
        @Nullable Double rtol,
    @Schema(
            description =
                "The absolute tolerance. By default it follows rtol and the scale of each "
                    + "state.",
            minimum = "0")
        @Nullable Double atol) {

  /** Every field left out. */
  public static final SolverSpec EMPTY = RecordFields.empty(SolverSpec.class);
}
