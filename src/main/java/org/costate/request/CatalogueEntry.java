package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.annotation.JsonSerialize;

/** A ready model, with the defaults that a request overrides. */
@JsonSerialize(using = RequestJson.Serializer.class)
@Schema(
    name = "CatalogueModel",
    description = "A ready model, with the defaults that a request overrides.")
public record CatalogueEntry(
    @Schema(description = "What a request gives as model.id.") String id,
    @Schema(description = "A short title.") String name,
    @Schema(description = "What the model describes, and what its names mean.") String description,
    @Schema(description = "Each state and its right-hand side.") Map<String, String> equations,
    @Schema(description = "Further names that can be measured.") Map<String, String> observables,
    @Schema(
            description =
                "The default of each parameter: a known value, or an unknown with its " + "guess.")
        Map<String, Value> parameters,
    @Schema(description = "The default initial value of each state.") Map<String, Value> initial,
    @Schema(description = "The default initial time, where the model has one.") @Nullable Value t0,
    @Schema(description = "Times that show the model well at its defaults.")
        double @Nullable [] times) {}
