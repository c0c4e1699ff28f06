package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.costate.request.fields.RecordFields;

/** What is kept of a PEtab problem, so that a job's results can be given as PEtab tables. */
@Schema(
    name = "PetabOrigin",
    description =
        "What is kept of a PEtab problem, so that a job's results can be given as "
            + "PEtab tables.")
public record PetabOrigin(
    @Schema(description = "The parameter table as text, header first.")
        List<List<String>> parameterTable,
    @Schema(description = "The measurement table as text, header first.")
        List<List<String>> measurementTable,
    @Schema(description = "For each row of the measurement table, the request's experiment.")
        List<String> experiments,
    @Schema(description = "For each row of the measurement table, the request's observable.")
        List<String> observables) {

  /** Every field left out. */
  public static final PetabOrigin EMPTY = RecordFields.empty(PetabOrigin.class);
}
