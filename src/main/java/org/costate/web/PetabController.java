package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Map;
import org.costate.imports.petab.PetabTables;
import org.costate.job.Jobs;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.web.body.CsvResponses;
import org.costate.web.body.HeapEstimate;
import org.costate.web.body.PendingResponse;
import org.costate.web.errors.ApiException;
import org.costate.web.limits.CallLimiter;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The results of a job that came from PEtab, as PEtab tables. */
@RestController
@RequestMapping("/jobs/{id}/petab")
@Tag(name = "Results")
final class PetabController {
  private final Jobs jobs;
  private final CallLimiter limiter;
  private final Limits limits;

  private interface Table {
    String of(Request request, Map<String, Double> estimates, Runnable watchdog);
  }

  PetabController(Jobs jobs, CallLimiter limiter, Limits limits) {
    this.limits = limits;
    this.jobs = jobs;
    this.limiter = limiter;
  }

  @GetMapping("/parameters.tsv")
  @Operation(summary = "Read the estimates as a PEtab parameter table")
  @ApiResponse(
      responseCode = "200",
      description = "The problem's parameter table, with the estimates as nominal values.",
      content = @Content(mediaType = PendingResponse.TSV, schema = @Schema(type = "string")))
  ResponseEntity<Resource> getPetabParameters(
      @RequestAttribute(OWNER) String owner, @PathVariable String id) {
    return answer(
        owner,
        id,
        "parameters.tsv",
        (request, estimates, watchdog) -> PetabTables.parameters(request, estimates));
  }

  @GetMapping("/simulations.tsv")
  @Operation(summary = "Read the fitted values as a PEtab simulation table")
  @ApiResponse(
      responseCode = "200",
      description = "The problem's measurement table, with the model's value for each row.",
      content = @Content(mediaType = PendingResponse.TSV, schema = @Schema(type = "string")))
  ResponseEntity<Resource> getPetabSimulations(
      @RequestAttribute(OWNER) String owner, @PathVariable String id) {
    return answer(
        owner,
        id,
        "simulations.tsv",
        (request, estimates, watchdog) ->
            PetabTables.simulations(request, jobs.problem(owner, id), estimates, limits, watchdog));
  }

  private ResponseEntity<Resource> answer(String owner, String id, String fileName, Table table) {
    return limiter.compute(
        HeapEstimate.ofText(jobs.storedBytes(owner, id)),
        watchdog -> {
          Request request = jobs.request(owner, id);
          if (request.petab() == null) {
            throw new ApiException(404, "This job did not come from a PEtab problem.");
          }
          Map<String, Double> estimates =
              CsvResponses.dotted(
                  ResultController.requireResult(jobs.find(owner, id)).at("/estimates/parameters"));
          return PendingResponse.text(
              PendingResponse.TSV, fileName, table.of(request, estimates, watchdog));
        });
  }
}
