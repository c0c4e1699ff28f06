package org.costate.web;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.imports.petab.PetabImport;
import org.costate.imports.sbml.SbmlImport;
import org.costate.imports.table.Tables;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.web.body.PendingResponse;
import org.costate.web.body.RequestBodyReader;
import org.costate.web.body.Upload;
import org.costate.web.limits.CallLimiter;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Files in other formats, translated into requests. */
@RestController
@RequestMapping(path = "/imports", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Imports")
final class ImportController {
  private final RequestBodyReader bodyReader;
  private final CallLimiter limiter;
  private final Limits limits;

  ImportController(RequestBodyReader bodyReader, CallLimiter limiter, Limits limits) {
    this.bodyReader = bodyReader;
    this.limiter = limiter;
    this.limits = limits;
  }

  @PostMapping("/table")
  @Operation(summary = "Read a CSV, TSV, text or XLSX file")
  @ApiResponse(
      responseCode = "200",
      description = "A `measurements` object, with an account of how the file was read.",
      content = @Content(schema = @Schema(implementation = MeasurementsSpec.class)))
  ResponseEntity<Resource> importTable(
      @Parameter(hidden = true) @RequestParam MultiValueMap<String, String> options,
      HttpServletRequest http) {
    return translate(
        http,
        "measurements",
        file -> {
          refuseFlattened(file, http);
          return Tables.read(file, options, limits);
        });
  }

  /** {@code curl -d @file} removes line breaks, which runs the numbers of two rows together. */
  private static void refuseFlattened(byte[] file, HttpServletRequest http) {
    if (MediaType.APPLICATION_FORM_URLENCODED_VALUE.equals(http.getContentType())
        && IntStream.range(0, file.length).noneMatch(i -> file[i] == '\n' || file[i] == '\r')) {
      throw new InvalidRequest(
          "", "The table has no line break. With curl, use --data-binary @FILE: -d removes them.");
    }
  }

  @PostMapping("/sbml")
  @Operation(summary = "Translate an SBML model, or a zip of one with the files that it refers to")
  @ApiResponse(
      responseCode = "200",
      description = "A request without measurements.",
      content = @Content(schema = @Schema(implementation = Request.class)))
  ResponseEntity<Resource> importSbml(HttpServletRequest http) {
    return translate(http, "sbml", file -> SbmlImport.read(file, limits));
  }

  @PostMapping("/petab")
  @Operation(summary = "Translate a zipped PEtab problem")
  @ApiResponse(
      responseCode = "200",
      description = "A request that is ready to fit.",
      content = @Content(schema = @Schema(implementation = Request.class)))
  ResponseEntity<Resource> importPetab(HttpServletRequest http) {
    return translate(http, "petab", file -> PetabImport.read(file, limits));
  }

  private ResponseEntity<Resource> translate(
      HttpServletRequest http, String part, Function<byte[], Object> reader) {
    try (Upload upload = bodyReader.receiveFile(http, part)) {
      return limiter.check(
          upload.heapNeeded(),
          () -> PendingResponse.json(reader.apply(upload.onlyPart())).buffered());
    }
  }
}
