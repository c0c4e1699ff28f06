# A JSON merge patch (RFC 7396) over the generated OpenAPI document: see OpenApiSetup.
info:
  title: Costate
  version: 1.0.0
  description: >-
    Fits differential equations to measurements. Post a request to `/jobs?wait=10` and read the
    estimates in the answer. Every example runs as it stands.
  license: {name: Apache 2.0, identifier: Apache-2.0}
servers: [{url: /, description: This service.}]
tags:
  - {name: Jobs, description: "Submit a fit, follow it, stop it."}
  - {name: Results, description: What a job found.}
  - {name: Solving, description: "One evaluation at the guesses, with nothing stored."}
  - {name: Imports, description: Files translated into requests.}
  - {name: Catalogue, description: Ready models and requests.}
security: [{}, {bearer: []}, {header: []}]

paths:
  /jobs:
    post:
      requestBody: &fit
        required: true
        description: A request, alone or with a file.
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
            examples:
              influenza: {$ref: "#/components/examples/influenza"}
              catalogue: {$ref: "#/components/examples/catalogue"}
              counts: {$ref: "#/components/examples/counts"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/RequestParts"}
  /gradient:
    post: {requestBody: *fit}
  /trajectory:
    post: {requestBody: *fit}
  /simulate:
    post:
      requestBody:
        required: true
        description: A request with `times`. It needs no unknown and no measurements.
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
            examples:
              doses: {$ref: "#/components/examples/doses"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/RequestParts"}
  /imports/table:
    post:
      requestBody:
        required: true
        description: The file, as it was saved.
        content:
          text/csv:
            schema: {type: string}
            examples:
              table: {summary: A small table, value: "day,I\n1,3\n2,8\n3,26\n4,76\n"}
          application/octet-stream:
            schema: &binary {type: string, format: binary}
  /imports/sbml:
    post:
      requestBody:
        required: true
        description: An SBML file of Level 2 or 3.
        content:
          # Under an XML type, Swagger UI sends a sample of its own in place of the example.
          text/plain:
            schema: {type: string}
            examples:
              decay:
                summary: Exponential decay
                value: |
                  <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
                    <model id="decay">
                      <listOfParameters>
                        <parameter id="x" value="8" constant="false"/>
                        <parameter id="k" value="0.7" constant="true"/>
                      </listOfParameters>
                      <listOfRules>
                        <rateRule variable="x">
                          <math xmlns="http://www.w3.org/1998/Math/MathML">
                            <apply><times/><cn>-1</cn><ci>k</ci><ci>x</ci></apply>
                          </math>
                        </rateRule>
                      </listOfRules>
                    </model>
                  </sbml>
          application/xml: {schema: *binary}
          application/octet-stream: {schema: *binary}
  /imports/petab:
    post:
      requestBody:
        required: true
        description: A zip with the problem's YAML file, its model and its tables.
        content:
          application/zip: {schema: *binary}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: "An API key, where the service has keys."}
    header: {type: apiKey, in: header, name: X-API-Key, description: The same key in another header.}

  responses:
    Problem:
      description: >-
        400: not JSON, or a bad parameter. 401: no valid key. 403: a foreign host or origin. 404: no
        such job. 409: no result yet, or a reused Idempotency-Key. 413, 429: past a limit. 422: a
        wrong request or a failed solve. 503: the database does not answer.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/ProblemDocument"}

  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}, description: The job's id.}
    format:
      name: format
      in: query
      schema: {type: string, enum: [json, csv]}
      description: The form of the answer. Without it, the Accept header decides.
    trace:
      name: trace
      in: query
      schema: {type: boolean, default: false}
      description: Add the adjoint a(t), with both sides of each jump.
    step:
      name: step
      in: query
      schema: {type: integer, minimum: 0}
      description: The curves at this step of the descent, or at the last stored one before it.
    from:
      name: from
      in: query
      schema: {type: number}
      description: The first time. By default the start of the solution or of the data.
    to:
      name: to
      in: query
      schema: {type: number}
      description: The last time. By default the last measurement; a later one gives a prediction.
    points:
      name: points
      in: query
      schema: {type: integer, minimum: 2}
      description: So many evenly spaced times. By default the measurements' times are among them.
    times:
      name: times
      in: query
      explode: false
      schema: {type: array, items: {type: number}}
      description: These times and no others, in place of from, to and points.
    band:
      name: band
      in: query
      schema: {type: boolean, default: true}
      description: Add the 95 % confidence band, where the result has standard errors.

  examples:
    influenza:
      summary: Influenza in a boarding school
      description: Boys in bed, of 763. British Medical Journal (1978), through De Vries et al. (2006).
      value:
        name: Influenza in a boarding school
        model: {equations: {S: -beta*S*I/N, I: beta*S*I/N - gamma*I}}
        parameters: {beta: {guess: 1, min: 0}, gamma: {guess: 0.2, min: 0}, N: 763}
        initial: {S: N - 1, I: 1}
        t0: 0
        measurements:
          times: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
          values: {I: [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]}
    catalogue:
      summary: A catalogue model and the text of a table (made-up data)
      value:
        model: {id: exponential-decay}
        measurements: {csv: "time,x\n0,8.1\n1,3.9\n2,2.1\n3,0.9\n"}
    counts:
      summary: Counts under a Poisson likelihood, with profiles (made-up data)
      value:
        model: {equations: {cells: r*cells*(1 - cells/K)}}
        parameters: {r: {guess: 1, min: 0}, K: {guess: 100, min: 1, scale: log}}
        initial: {cells: 5}
        t0: 0
        measurements: {times: [1, 2, 3, 4, 6, 8], values: {cells: [11, 19, 42, 66, 121, 139]}}
        loss: {type: poisson}
        uncertainty: {profiles: true}
    doses:
      summary: A dose every twelve hours
      value:
        model:
          equations: {gut: -ka*gut, blood: ka*gut - ke*blood}
          events: [{at: 0, every: 12, count: 4, set: {gut: gut + 100}}]
        parameters: {ka: 1.5, ke: 0.1}
        initial: {gut: 0, blood: 0}
        t0: 0
        times: [0, 2, 6, 12, 14, 24, 48]

  schemas:
    RequestParts:
      type: object
      description: A request and a file. Each part may be a file or a plain field.
      properties:
        request:
          <<: *binary
          description: The request as JSON. Beside petab, a JSON merge patch over the imported one.
        measurements:
          <<: *binary
          description: A CSV, TSV, text or XLSX file with the measurements.
        petab:
          <<: *binary
          description: A zipped PEtab problem.

    # Where a request may hold more than the Java type says.
    Request:
      properties:
        times: {items: &time {type: [number, string]}}
    Measurements:
      properties:
        times: {items: *time}
        values: {additionalProperties: {items: {type: [number, string, "null"]}}}
        sd: &columns {additionalProperties: {items: &gap {type: [number, "null"]}}}
        columns:
          additionalProperties: {type: null, oneOf: [{type: string}, {type: array, items: {type: string}}]}
        kind: {additionalProperties: {enum: [value, increment, cumulative, mean]}}
        functions: &formulas {additionalProperties: &formula {type: [number, string]}}
    Event:
      properties:
        at: {type: [number, string, array], items: *formula}
        every: *formula
        set: *formulas
    Dose:
      properties:
        at: {type: [number, string, array], items: *formula}
        amount: *formula
        every: *formula
        duration: *formula
        rate: *formula
    Dosing:
      properties: {lag: *formula, fraction: *formula, duration: *formula, rate: *formula}
    Records:
      properties:
        measured: {type: [string, object, array], items: {type: string}, additionalProperties: {type: string}}
    Model:
      properties: {equations: *formulas, definitions: *formulas, observables: *formulas}
    PerName:
      oneOf: [*formula, {type: object, <<: *formulas}]
    Measure:
      properties: {density: *formula}
    Snapshot:
      properties: {loss: *gap, gradientNorm: *gap}
    Adjoint:
      properties: {states: *columns, unknowns: *columns}
    Simulation:
      properties: {times: {items: *time}, values: *columns}
    Trajectory:
      properties: {values: *columns}
    Measured:
      properties: {censored: {items: &range {type: [string, "null"]}}}
    IntervalCurve:
      properties: {from: {items: *gap}, values: {items: *gap}}
    Band:
      properties: {lower: {items: *gap}, upper: {items: *gap}}

    Job:
      properties:
        progress: {description: How far the job has come.}
        error: {description: "Why the job failed, if it did."}
    JobPage:
      description: One page of jobs, newest first.
      properties:
        items: {description: "The jobs, without their results."}
        page: {description: "This page, counted from 0."}
        size: {description: The most jobs on a page.}
        total: {description: The jobs on all pages.}
    SnapshotPage:
      description: Snapshots in order of step.
      properties:
        items: {description: The snapshots.}
        next:
          type: [integer, "null"]
          description: The `after` of the following page, or null when no more are stored.
    FitResult:
      description: What a fit found, and how far to trust it.
      properties:
        converged: {description: "Whether the best start ended at a minimum, and not at a limit."}
        stopReason: {description: Why the best start ended.}
        steps: {description: The steps of the best start.}
        loss: {description: The loss at the estimates.}
        gradientNorm: {description: The length of the gradient there.}
        estimates:
          description: >-
            Each unknown on its linear scale, nested as in the request: t0, initial, parameters, and
            the same by name under experiments.
        sumOfSquares: {description: The plain sum of squared residuals at the rows.}
        negLogLikelihood: {description: "Under a likelihood: the plain sum, without priors."}
        standardErrors: {description: "Nested as the estimates, without the unidentifiable ones."}
        noUncertaintyReason: {description: "Why there are no standard errors, when there are none."}
        unidentifiable: {description: The dotted names of the unknowns that the data do not determine.}
        intervals: {description: "95 % intervals, by dotted name."}
        correlations: {description: The correlations of the estimates.}
        degreesOfFreedom: {description: The observations less the combinations of unknowns that they determine.}
        residualSd: {description: "The noise level that the residuals give, where the loss states none."}
        aic: {description: Akaike's information criterion.}
        bic: {description: The Bayesian information criterion.}
        goodnessOfFit: {description: "By measured name, over all experiments."}
        residuals: {description: "Data less model, for each measured name of each experiment."}
        profiles: {description: "The profile likelihoods that were asked for, by dotted name."}
        methods: {description: "What ran in the best start, in order."}
        evaluations: {description: "The work done, summed over all starts."}
        solver: {description: How the final loss was solved.}
        starts: {description: How the starts fared.}
        seed: {description: The seed that repeats this fit.}
        warnings: {description: What the fit itself found worth saying.}
        findings: {description: "The reasons to doubt the result, worst first. Empty for a sound fit."}
        alternatives: {description: "Separate points that fit as well as the estimates, best first."}
        robust: {description: "Errors that allow for what the residuals show, where a finding calls for them."}
        noise: {description: "With fitNoise, by measured name: the fitted factor on its sd, or on its dispersion. Its error is under standardErrors.noise."}
        derived:
          description: >-
            Each derived quantity by name, as value, standardError, lower and upper, with robust where the
            result has it, and a note where a number is missing or in doubt. An experiment's own are under
            experiments.NAME.
    Finding:
      properties:
        code: {description: "The kind of doubt, such as poor-fit. Later releases may add codes."}
        names: {description: The measured names or dotted unknowns concerned.}
        detail: {description: "The numbers that raised it, what it means for the estimates, and the remedy."}
    Alternative:
      properties:
        loss: {description: The loss there.}
        estimates: {description: Nested as the result's estimates.}
    RobustErrors:
      properties:
        standardErrors: {description: Nested as the estimates.}
        intervals: {description: "95 % intervals, by dotted name."}
    Interval:
      properties:
        lower: {description: The lower end.}
        upper: {description: The upper end.}
    Correlations:
      properties:
        names: {description: The dotted name of each row and column.}
        matrix: {description: The correlation of each pair.}
    GoodnessOfFit:
      properties:
        count: {description: The number of measurements.}
        rmse: {description: "The root of the mean squared residual, without weights."}
        rSquared: {description: The share of the variance explained; absent when the data are constant.}
    Residuals:
      properties:
        experiment: {description: "The experiment, if it has a name."}
        name: {description: The measured name.}
        count: {description: The residuals there are; a long list is thinned evenly.}
        times: {description: "The time of each residual, null for the steady state.", items: *gap}
        values: {description: "Data less model. A censored reading counts as the nearest value in its range."}
        censored: {description: "If any reading is censored: its range, and null for an exact one.", items: *range}
    Profile:
      properties:
        unknown: {description: The dotted name.}
        lower: {description: The lower end of the 95 % interval; absent if the data set none.}
        upper: {description: The upper end of the 95 % interval; absent if the data set none.}
        threshold: {description: The deviance at the ends of the interval.}
        values: {description: "The values at which the unknown was held, increasing."}
        deviances: {description: Twice the rise in the negative log-likelihood at each value.}
        note: {description: "Why an end or the whole profile is missing, or what else it showed."}
    Evaluations:
      properties:
        gradients: {description: Evaluations of the loss and its gradient.}
        linearizations: {description: The same with the Gauss-Newton curvature.}
        failures: {description: Those among them in which a solve failed.}
        solverSteps: {description: "The steps of the longest solve of each evaluation, summed."}
    SolverUsed:
      properties:
        method: {description: explicit or stiff.}
        rtol: {description: The relative tolerance.}
    Starts:
      properties:
        count: {description: How many starts ran.}
        best: {description: The start that gave the estimates; 0 is the guess.}
        converged: {description: How many converged.}
        failed: {description: How many could not be solved at their first point.}
        losses: {description: "The final loss of every start that has one, increasing."}
