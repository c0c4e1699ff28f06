package org.costate.web;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.costate.formula.Spelling;
import org.costate.request.Catalogue;
import org.costate.request.CatalogueEntry;
import org.costate.web.errors.ApiException;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The routes that list the built-in models and the example requests. */
@RestController
@RequestMapping(produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Catalogue")
final class CatalogueController {
  @Schema(description = "The catalogue.")
  record ModelList(@Schema(description = "Every model.") List<CatalogueEntry> items) {}

  @Schema(description = "The bundled requests.")
  record ExampleList(@Schema(description = "Every example.") List<BundledExample> items) {}

  private final List<BundledExample> examples = BundledExample.bundled();

  @GetMapping("/models")
  @Operation(summary = "List the catalogue's models")
  @ApiResponse(responseCode = "200", description = "Each model with its equations and defaults.")
  ModelList listModels() {
    return new ModelList(List.copyOf(Catalogue.entries()));
  }

  @GetMapping("/models/{id}")
  @Operation(summary = "Read one model of the catalogue")
  @ApiResponse(responseCode = "200", description = "The model with its equations and defaults.")
  CatalogueEntry getModel(@PathVariable String id) {
    return Catalogue.find(id)
        .orElseThrow(
            () -> {
              List<String> ids = Catalogue.entries().stream().map(CatalogueEntry::id).toList();
              String hint = Spelling.suggestion(id, ids);
              return new ApiException(404, ("The catalogue has no such model. " + hint).strip());
            });
  }

  @GetMapping("/examples")
  @Operation(summary = "List the bundled requests")
  @ApiResponse(responseCode = "200", description = "Each example and the address of its request.")
  ExampleList listExamples() {
    return new ExampleList(examples);
  }
}
