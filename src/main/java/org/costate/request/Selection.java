package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** Every unknown, or those with the given dotted names. */
@Schema(
    description = "True for every unknown, or a list of dotted names.",
    oneOf = {Boolean.class, String[].class})
public record Selection(
    @Schema(hidden = true) boolean all, @Schema(hidden = true) List<String> names) {}
