openapi: 3.0.3
info:
  title: hps serve
  version: "1"
  description: >-
    Keeps built solvers for two-dimensional elliptic PDEs in a Spark application, and answers
    solves. Problems and changes to them use the keys of the problem file. Later versions under /v1
    may add operations and fields, so ignore those that you do not know.
  license:
    name: Apache-2.0
    url: https://www.apache.org/licenses/LICENSE-2.0
security:
  - token: []
  - {}
paths:
  /v1/health:
    get:
      operationId: health
      summary: Whether the service takes work. It needs no token.
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: {type: string, enum: [ok]}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/metrics:
    get:
      operationId: metrics
      summary: Counts of requests and passes, and the memory in use
      responses:
        "200":
          description: In Prometheus's text format
          content:
            text/plain:
              schema: {type: string}
        default: {$ref: "#/components/responses/Other"}
  /v1/openapi.yaml:
    get:
      operationId: openapi
      summary: This document
      responses:
        "200":
          description: As YAML
          content:
            application/yaml:
              schema: {type: string}
        default: {$ref: "#/components/responses/Other"}
  /v1/solvers:
    get:
      operationId: list
      summary: The solvers, and the stores that can be opened by name
      responses:
        "200":
          description: Both in the order of their names
          content:
            application/json:
              schema:
                type: object
                required: [solvers, stores]
                properties:
                  solvers:
                    type: array
                    items: {$ref: "#/components/schemas/Solver"}
                  stores:
                    type: array
                    items: {type: string}
        default: {$ref: "#/components/responses/Other"}
  /v1/solvers/{name}:
    parameters:
      - $ref: "#/components/parameters/name"
    put:
      operationId: build
      summary: Build a solver for a problem, or open the store of this name
      description: >-
        Builds run one at a time. Repeating a request is harmless: it gives the solver that is
        there, or tries a failed one again.
      parameters:
        - name: store
          in: query
          description: >-
            Keep the operators in stores/{name} under the root, using any that are there, and bring
            the solver back after a restart. The default is false with a body, and true without.
          schema: {type: boolean}
        - $ref: "#/components/parameters/wait"
      requestBody:
        description: >-
          A problem file with one operator, whose paths are relative to the root. Without a body,
          the store's own problem is used.
        content:
          application/yaml:
            schema: {type: string}
          application/json:
            schema: {type: object, additionalProperties: true}
      responses:
        "200":
          description: The solver is ready.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solver"}
        "202":
          description: The build is queued or running.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solver"}
        "400": {$ref: "#/components/responses/BadInput"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
    get:
      operationId: status
      summary: A solver's state, with the progress of its build
      parameters:
        - $ref: "#/components/parameters/wait"
      responses:
        "200":
          description: Also if the build has failed
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solver"}
        "400": {$ref: "#/components/responses/BadInput"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Other"}
    delete:
      operationId: drop
      summary: Cancel the build or free the solver, after the solves that it has accepted
      parameters:
        - name: delete_store
          in: query
          description: Also delete the store of this name, whether or not it is open.
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: The solver is gone.
          content:
            application/json:
              schema:
                type: object
                required: [dropped]
                properties:
                  dropped: {type: string}
        "400": {$ref: "#/components/responses/BadInput"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Other"}
  /v1/solvers/{name}/solve:
    parameters:
      - $ref: "#/components/parameters/name"
    post:
      operationId: solve
      summary: Solve for new sources, loads or boundary values
      description: The Accept header chooses between JSON, the default, and a NumPy array.
      parameters:
        - name: batch
          in: query
          description: If false, the solve has a pass to itself, and so its own error estimate.
          schema: {type: boolean, default: true}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Changes"}
      responses:
        "200":
          description: >-
            The values. The NumPy array is float64 or complex128, of shape (cases, points) or
            (cases, nx, ny), in three dimensions (cases, nx, ny, nz), with NaN outside the domain.
            With a gradient, a first axis holds the field and its derivative along each axis.
            The headers come only with the array.
          headers:
            Hps-Batch:
              description: As the field batch
              schema: {type: integer}
            Hps-Error-Estimate:
              description: As the field error_estimate
              schema: {type: number}
            Hps-Warnings:
              description: The field warnings, as JSON
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Answer"}
            application/x-npy:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadInput"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/seismograms:
    post:
      operationId: seismograms
      summary: Make a problem's traces in time
      description: >-
        It takes its turn among the builds, and keeps nothing. The Accept header chooses between
        JSON, the default, a NumPy array and SEG-Y.
      requestBody:
        description: A problem file with a seismograms section, whose paths are relative to the root.
        content:
          application/yaml:
            schema: {type: string}
          application/json:
            schema: {type: object, additionalProperties: true}
      responses:
        "200":
          description: The traces, by gather, receiver and time.
          headers:
            Hps-Sample-Interval:
              description: The time between the samples, of which the first is at time 0
              schema: {type: number}
            Hps-Error-Estimate:
              description: The worst gather's estimated error, relative to its peak
              schema: {type: number}
            Hps-Warnings:
              description: A JSON list of texts
              schema: {type: string}
          content:
            application/json:
              schema:
                type: object
                required: [times, traces, error_estimate, warnings]
                properties:
                  times: {$ref: "#/components/schemas/Numbers"}
                  traces:
                    type: array
                    items:
                      type: array
                      items: {$ref: "#/components/schemas/Numbers"}
                  error_estimate: {type: number, nullable: true}
                  warnings:
                    type: array
                    items: {type: string}
            application/x-npy:
              schema: {type: string, format: binary}
            application/x-segy:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/eigen:
    post:
      operationId: eigen
      summary: Find a problem's eigenvalues and modes
      description: It takes its turn among the builds, and keeps nothing.
      requestBody:
        description: A problem file with an eigen section, whose paths are relative to the root.
        content:
          application/yaml:
            schema: {type: string}
          application/json:
            schema: {type: object, additionalProperties: true}
      responses:
        "200":
          description: The eigenvalues for each swept value, and the modes where output asks for them.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Spectra"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/inversion/unknowns:
    post:
      operationId: unknowns
      summary: An inversion's unknowns, their start and bounds, and its receivers
      description: >-
        It builds nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [problem]
              additionalProperties: false
              properties:
                problem: {$ref: "#/components/schemas/InverseProblem"}
      responses:
        "200": {$ref: "#/components/responses/Unknowns"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/inversion/data:
    post:
      operationId: data
      summary: The field of each case at the receivers, for a model
      description: >-
        It takes its turn among the builds, and keeps nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [problem]
              additionalProperties: false
              properties:
                problem: {$ref: "#/components/schemas/InverseProblem"}
                model: {$ref: "#/components/schemas/Model"}
      responses:
        "200": {$ref: "#/components/responses/Data"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/inversion/misfit:
    post:
      operationId: misfit
      summary: The misfit and its gradient at a model
      description: >-
        It takes its turn among the builds, and keeps nothing.
        Data in the body replace inversion.data, and null in them marks a dead trace.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [problem]
              additionalProperties: false
              properties:
                problem: {$ref: "#/components/schemas/InverseProblem"}
                model: {$ref: "#/components/schemas/Model"}
                data: {$ref: "#/components/schemas/SurveyData"}
                weights: {$ref: "#/components/schemas/AtPoints"}
      responses:
        "200": {$ref: "#/components/responses/Gradient"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/inversion/jacobian:
    post:
      operationId: jacobian
      summary: The data's change along a direction, at a model
      description: >-
        It takes its turn among the builds, and keeps nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [problem, direction]
              additionalProperties: false
              properties:
                problem: {$ref: "#/components/schemas/InverseProblem"}
                model: {$ref: "#/components/schemas/Model"}
                direction: {$ref: "#/components/schemas/Numbers"}
      responses:
        "200": {$ref: "#/components/responses/Data"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
  /v1/inversion/adjoint:
    post:
      operationId: adjoint
      summary: The real part of the Jacobian's conjugate transpose times some data, at a model
      description: >-
        It takes its turn among the builds, and keeps nothing.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [problem, data]
              additionalProperties: false
              properties:
                problem: {$ref: "#/components/schemas/InverseProblem"}
                model: {$ref: "#/components/schemas/Model"}
                data: {$ref: "#/components/schemas/SurveyData"}
      responses:
        "200": {$ref: "#/components/responses/Gradient"}
        "400": {$ref: "#/components/responses/BadInput"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/NoSolution"}
        "429": {$ref: "#/components/responses/Busy"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Other"}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed if the service was started with one
  parameters:
    name:
      name: name
      in: path
      required: true
      schema: {type: string, pattern: "^[a-z0-9][a-z0-9_-]{0,63}$"}
    wait:
      name: wait
      in: query
      description: Answer when the build ends, or after this many seconds.
      schema: {type: integer, minimum: 0, maximum: 3600, default: 0}
  responses:
    Unknowns:
      description: The vectors are in the model's order. A bound is null if there is none.
      content:
        application/json:
          schema:
            type: object
            required: [unknowns, start, lower, upper, cases, receivers, warnings]
            properties:
              unknowns:
                type: array
                items:
                  type: object
                  required: [name, shape]
                  properties:
                    name: {type: string}
                    shape:
                      type: array
                      description: The count along each axis for a grid, and empty for a number
                      items: {type: integer}
              start: {$ref: "#/components/schemas/Numbers"}
              lower: {$ref: "#/components/schemas/Numbers"}
              upper: {$ref: "#/components/schemas/Numbers"}
              cases: {type: integer}
              receivers:
                type: object
                required: [x, y]
                properties:
                  x: {$ref: "#/components/schemas/Numbers"}
                  y: {$ref: "#/components/schemas/Numbers"}
                  z: {$ref: "#/components/schemas/Numbers"}
              warnings: &warnings
                type: array
                items: {type: string}
    Data:
      description: >-
        The NumPy array is complex128, of shape (cases, receivers). The headers come only with it.
      headers:
        Hps-Error-Estimate: &estimateHeader
          description: As the field error_estimate
          schema: {type: number}
        Hps-Warnings: &warningsHeader
          description: The field warnings, as JSON
          schema: {type: string}
      content:
        application/json:
          schema:
            type: object
            required: [data, error_estimate, warnings]
            properties:
              data: {$ref: "#/components/schemas/SurveyData"}
              error_estimate: &estimate {type: number, nullable: true, description: Of the fields}
              warnings: *warnings
        application/x-npy:
          schema: {type: string, format: binary}
    Gradient:
      description: >-
        A vector in the model's order. The NumPy array is that vector, and the headers come only
        with it.
      headers:
        Hps-Misfit:
          description: As the field misfit
          schema: {type: number}
        Hps-Error-Estimate: *estimateHeader
        Hps-Warnings: *warningsHeader
      content:
        application/json:
          schema:
            type: object
            required: [gradient, error_estimate, warnings]
            properties:
              misfit: {type: number, format: double, description: Not from the adjoint}
              gradient: {$ref: "#/components/schemas/Numbers"}
              error_estimate: *estimate
              warnings: *warnings
        application/x-npy:
          schema: {type: string, format: binary}
    BadInput:
      description: Bad input; the message names the key and the remedy.
      content: &refusal
        application/json:
          schema: {$ref: "#/components/schemas/Refusal"}
    NotFound:
      description: There is no such solver or store.
      content: *refusal
    Conflict:
      description: The name is taken, the solver is not ready, or its build was cancelled.
      content: *refusal
    TooLarge:
      description: The body, the cases, the result or the operators pass a limit.
      content: *refusal
    NoSolution:
      description: There is no trustworthy solution, as when the problem is singular.
      content: *refusal
    Busy:
      description: Other solves fill the queue; try again.
      headers:
        Retry-After:
          description: In seconds
          schema: {type: integer}
      content: *refusal
    Unavailable:
      description: There is no room beside the other solvers, or the service is stopping.
      content: *refusal
    Other:
      description: Such as 401 for a wrong token, 403 for a foreign Host or Origin, 405, 406 or 500
      content: *refusal
  schemas:
    Refusal:
      type: object
      required: [error]
      properties:
        error: {type: string}
    Solver:
      type: object
      required: [name, state, stored, operator_bytes]
      properties:
        name: {type: string}
        state: {type: string, enum: [queued, building, ready, failed, dropped]}
        stored: {type: boolean}
        operator_bytes:
          type: integer
          format: int64
          description: Predicted until the solver is ready
        progress:
          type: object
          description: While it is building, the tasks of the current stage
          required: [stage, done, tasks]
          properties:
            stage: {type: string}
            done: {type: integer}
            tasks: {type: integer}
        unknowns: {type: integer, format: int64}
        leaves: {type: integer, format: int64}
        maps: {type: string, description: dtn or iti}
        error: {type: string, description: Why the build failed}
        warnings:
          type: array
          items: {type: string}
    Changes:
      type: object
      description: >-
        Sections of the problem file, for this solve only. What is left out stays as it was built,
        and null removes it. The operator must not change.
      additionalProperties: false
      properties:
        define:
          type: object
          description: Each name replaces the one that was built, and ends its sweep.
          additionalProperties: {$ref: "#/components/schemas/Formula"}
        grids:
          type: object
          description: As define, for grids in files under the root
          additionalProperties: {type: object, nullable: true, additionalProperties: true}
        sweep:
          type: object
          nullable: true
          description: One case for each value of a name
          additionalProperties: true
        load: {$ref: "#/components/schemas/Formula"}
        sources: {$ref: "#/components/schemas/Points"}
        boundary:
          type: object
          description: Each side's entry replaces the one that was built.
          additionalProperties: true
          example: {xmin: {dirichlet: sin(pi*y)}}
        output:
          type: object
          description: Giving points or grid replaces both.
          additionalProperties: false
          properties:
            points: {$ref: "#/components/schemas/Points"}
            grid:
              type: array
              description: The count along each axis, edges included
              minItems: 2
              maxItems: 3
              items: {type: integer, minimum: 2}
            gradient: {type: boolean}
            integrals: {type: object, additionalProperties: true, description: As in the problem file}
            far_field:
              type: object
              nullable: true
              properties:
                count: {type: integer, minimum: 1}
    Formula:
      oneOf:
        - {type: number}
        - {type: string, nullable: true}
    Points:
      oneOf:
        - type: array
          description: Each is [x, y], or in three dimensions [x, y, z]
          items:
            type: array
            minItems: 2
            maxItems: 3
            items: {$ref: "#/components/schemas/Formula"}
        - type: object
          nullable: true
          description: "{file: NAME} or {from: [x, y], to: [x, y], count: N}"
          additionalProperties: true
    Answer:
      type: object
      required: [cases, complex, batch, error_estimate, warnings]
      properties:
        cases: {type: integer}
        complex: {type: boolean, description: Whether there are imaginary parts}
        batch: {type: integer, description: "The solves that shared the pass, this one included"}
        error_estimate:
          type: number
          format: double
          nullable: true
          description: Relative, in the maximum norm, and the worst over all cases of the pass
        points_error_estimate:
          type: number
          format: double
          nullable: true
          description: The same at the points, if all solves of the pass have the same ones
        integrals:
          type: object
          description: By name, with a value for each case
          additionalProperties:
            type: object
            required: [re, im]
            properties:
              re: {$ref: "#/components/schemas/Numbers"}
              im: {$ref: "#/components/schemas/Numbers"}
        far_field:
          type: object
          required: [angle, re, im]
          properties:
            angle: {$ref: "#/components/schemas/Numbers"}
            re: {$ref: "#/components/schemas/AtPoints"}
            im: {$ref: "#/components/schemas/AtPoints"}
        warnings:
          type: array
          items: {type: string}
        points: &points
          type: object
          required: [x, y, re]
          properties:
            x: {$ref: "#/components/schemas/Numbers"}
            y: {$ref: "#/components/schemas/Numbers"}
            z: {$ref: "#/components/schemas/Numbers"}
            re: {$ref: "#/components/schemas/AtPoints"}
            im: {$ref: "#/components/schemas/AtPoints"}
            dx_re: {$ref: "#/components/schemas/AtPoints"}
            dx_im: {$ref: "#/components/schemas/AtPoints"}
            dy_re: {$ref: "#/components/schemas/AtPoints"}
            dy_im: {$ref: "#/components/schemas/AtPoints"}
            dz_re: {$ref: "#/components/schemas/AtPoints"}
            dz_im: {$ref: "#/components/schemas/AtPoints"}
        grid: &grid
          type: object
          required: [x, y, re]
          properties:
            x: {$ref: "#/components/schemas/Numbers"}
            y: {$ref: "#/components/schemas/Numbers"}
            z: {$ref: "#/components/schemas/Numbers"}
            re: {$ref: "#/components/schemas/OnGrid"}
            im: {$ref: "#/components/schemas/OnGrid"}
            dx_re: {$ref: "#/components/schemas/OnGrid"}
            dx_im: {$ref: "#/components/schemas/OnGrid"}
            dy_re: {$ref: "#/components/schemas/OnGrid"}
            dy_im: {$ref: "#/components/schemas/OnGrid"}
            dz_re: {$ref: "#/components/schemas/OnGrid"}
            dz_im: {$ref: "#/components/schemas/OnGrid"}
    Spectra:
      type: object
      required: [cases]
      properties:
        cases:
          type: array
          items:
            type: object
            description: By rising real part. In points and grid, each mode is a case.
            required: [re, im, error_estimate, warnings]
            properties:
              re: {$ref: "#/components/schemas/Numbers"}
              im: {$ref: "#/components/schemas/Numbers"}
              error_estimate: {$ref: "#/components/schemas/Numbers"}
              warnings:
                type: array
                items: {type: string}
              points: *points
              grid: *grid
    InverseProblem:
      description: A problem file with an inversion section, whose paths are relative to the root
      oneOf:
        - {type: string}
        - {type: object, additionalProperties: true}
    Model:
      type: array
      description: >-
        The unknowns in their order, each grid with its last axis fastest. The default is the
        problem's own model, for which the meshes are made.
      items: {type: number, format: double}
    SurveyData:
      type: object
      description: In a request, im is 0 if it is left out.
      required: [re]
      properties:
        re: {$ref: "#/components/schemas/AtPoints"}
        im: {$ref: "#/components/schemas/AtPoints"}
    Numbers:
      type: array
      items: {type: number, format: double, nullable: true}
    AtPoints:
      type: array
      description: By case, then point
      items: {$ref: "#/components/schemas/Numbers"}
    OnGrid:
      type: array
      description: By case, then x, then y, and in three dimensions then z; null outside the domain
      items:
        type: array
        items:
          anyOf:
            - {$ref: "#/components/schemas/Numbers"}
            - type: array
              items: {$ref: "#/components/schemas/Numbers"}
