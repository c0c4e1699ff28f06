package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How well an estimate fits and how far to trust it. Its fields stand directly in the result. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Uncertainty(@Nullable Double sumOfSquares, @JsonIgnore List<String> warnings) {}
