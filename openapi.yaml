openapi: 3.1.0
info:
  title: Queuecast
  description: "Capacity planning with queueing theory: store versioned models and measured workloads,
    and ask\nhow many users a system can take, what gives way first, and what a change would do.\n\nTimes
    are seconds, rates are per second and timestamps are RFC 3339 in UTC. Null in a request\nmeans absent,
    and unknown fields are refused. Replies may gain fields in later releases.\n"
  version: 0.2.0
paths:
  /v1/models:
    get:
      tags:
      - models
      summary: List models
      description: In order of name.
      operationId: list_models
      parameters:
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Part of the name, in any case.
      - name: tag
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          maxItems: 20
        description: Tags that it has all of.
      - name: archived
        in: query
        required: false
        schema:
          type: boolean
          default: false
        description: List the archived ones instead.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntryPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}:
    get:
      tags:
      - models
      summary: Get model
      description: Its description, tags, aliases and latest version number.
      operationId: get_model
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Entry'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      tags:
      - models
      summary: Update model
      description: Describe, tag or archive it. Its versions never change or vanish.
      operationId: update_model
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EntryPatch'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Entry'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/versions:
    get:
      tags:
      - models
      summary: List model versions
      description: Newest first.
      operationId: list_model_versions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelVersionPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      tags:
      - models
      summary: Create model version
      description: Store the next version. The first creates the model.
      operationId: create_model_version
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewModelVersion'
      responses:
        '200':
          description: It equals the latest version, which is given.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelVersion'
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelVersion'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/versions/{version}:
    get:
      tags:
      - models
      summary: Get model version
      description: One version, by number or alias, or the latest.
      operationId: get_model_version
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: version
        in: path
        required: true
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: A number, an alias or `latest`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelVersion'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/diff:
    get:
      tags:
      - models
      summary: Diff model versions
      description: What changed between two versions, by station and class name.
      operationId: diff_model_versions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: from
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: Else the one before `to`.
      - name: to
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
          default: latest
        description: A number or an alias.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diff'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/aliases/{alias}:
    put:
      tags:
      - models
      summary: Set model alias
      description: Point an alias at a version. Jobs already accepted keep the version that they 
        had.
      operationId: set_model_alias
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasTarget'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AliasMove'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - models
      summary: Delete model alias
      description: The alias goes; its history stays.
      operationId: delete_model_alias
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      responses:
        '204':
          description: Successful Response
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/aliases/{alias}/history:
    get:
      tags:
      - models
      summary: List model alias moves
      description: Every move of the alias, newest first.
      operationId: list_model_alias_moves
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AliasMovePage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads:
    get:
      tags:
      - workloads
      summary: List workloads
      description: In order of name.
      operationId: list_workloads
      parameters:
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Part of the name, in any case.
      - name: tag
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          maxItems: 20
        description: Tags that it has all of.
      - name: archived
        in: query
        required: false
        schema:
          type: boolean
          default: false
        description: List the archived ones instead.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntryPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}:
    get:
      tags:
      - workloads
      summary: Get workload
      description: Its description, tags, aliases and latest version number.
      operationId: get_workload
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Entry'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      tags:
      - workloads
      summary: Update workload
      description: Describe, tag or archive it. Its versions never change or vanish.
      operationId: update_workload
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EntryPatch'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Entry'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/versions:
    get:
      tags:
      - workloads
      summary: List workload versions
      description: Newest first.
      operationId: list_workload_versions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkloadVersionPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      tags:
      - workloads
      summary: Create workload version
      description: Store the next version. The first creates the workload.
      operationId: create_workload_version
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewWorkloadVersion'
      responses:
        '200':
          description: It equals the latest version, which is given.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkloadVersion'
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkloadVersion'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/versions/{version}:
    get:
      tags:
      - workloads
      summary: Get workload version
      description: One version, by number or alias, or the latest.
      operationId: get_workload_version
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: version
        in: path
        required: true
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: A number, an alias or `latest`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkloadVersion'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/diff:
    get:
      tags:
      - workloads
      summary: Diff workload versions
      description: What changed between two versions, by station and class name.
      operationId: diff_workload_versions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: from
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: Else the one before `to`.
      - name: to
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
          default: latest
        description: A number or an alias.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diff'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/aliases/{alias}:
    put:
      tags:
      - workloads
      summary: Set workload alias
      description: Point an alias at a version. Jobs already accepted keep the version that they 
        had.
      operationId: set_workload_alias
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasTarget'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AliasMove'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - workloads
      summary: Delete workload alias
      description: The alias goes; its history stays.
      operationId: delete_workload_alias
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      responses:
        '204':
          description: Successful Response
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/aliases/{alias}/history:
    get:
      tags:
      - workloads
      summary: List workload alias moves
      description: Every move of the alias, newest first.
      operationId: list_workload_alias_moves
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: alias
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z][A-Za-z0-9._-]{0,99}$
        description: Such as `prod`.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AliasMovePage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/versions/{version}/measurements:
    get:
      tags:
      - workloads
      summary: List measurements
      description: The version's windows, in order of time.
      operationId: list_measurements
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: version
        in: path
        required: true
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: A number, an alias or `latest`.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WindowPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs:
    get:
      tags:
      - jobs
      summary: List jobs
      description: Jobs of every kind, newest first, without their requests and results.
      operationId: list_jobs
      parameters:
      - name: kind
        in: query
        required: false
        schema:
          enum:
          - run
          - whatif
          - headroom
          - sizing
          - sensitivity
          - performability
          - purchases
          - replay
          - report
          - forecast
          - calibration
          - validation
          - pull
          - discovery
          type: string
        description: Only jobs of this kind.
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get job
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/RunJob'
                - $ref: '#/components/schemas/WhatIfJob'
                - $ref: '#/components/schemas/HeadroomJob'
                - $ref: '#/components/schemas/SizingJob'
                - $ref: '#/components/schemas/SensitivityJob'
                - $ref: '#/components/schemas/PerformabilityJob'
                - $ref: '#/components/schemas/PurchasesJob'
                - $ref: '#/components/schemas/ReplayJob'
                - $ref: '#/components/schemas/ReportJob'
                - $ref: '#/components/schemas/ForecastJob'
                - $ref: '#/components/schemas/CalibrationJob'
                - $ref: '#/components/schemas/ValidationJob'
                - $ref: '#/components/schemas/PullJob'
                - $ref: '#/components/schemas/DiscoveryJob'
                discriminator:
                  propertyName: kind
                  mapping:
                    run: '#/components/schemas/RunJob'
                    whatif: '#/components/schemas/WhatIfJob'
                    headroom: '#/components/schemas/HeadroomJob'
                    sizing: '#/components/schemas/SizingJob'
                    sensitivity: '#/components/schemas/SensitivityJob'
                    performability: '#/components/schemas/PerformabilityJob'
                    purchases: '#/components/schemas/PurchasesJob'
                    replay: '#/components/schemas/ReplayJob'
                    report: '#/components/schemas/ReportJob'
                    forecast: '#/components/schemas/ForecastJob'
                    calibration: '#/components/schemas/CalibrationJob'
                    validation: '#/components/schemas/ValidationJob'
                    pull: '#/components/schemas/PullJob'
                    discovery: '#/components/schemas/DiscoveryJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel job
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/RunJob'
                - $ref: '#/components/schemas/WhatIfJob'
                - $ref: '#/components/schemas/HeadroomJob'
                - $ref: '#/components/schemas/SizingJob'
                - $ref: '#/components/schemas/SensitivityJob'
                - $ref: '#/components/schemas/PerformabilityJob'
                - $ref: '#/components/schemas/PurchasesJob'
                - $ref: '#/components/schemas/ReplayJob'
                - $ref: '#/components/schemas/ReportJob'
                - $ref: '#/components/schemas/ForecastJob'
                - $ref: '#/components/schemas/CalibrationJob'
                - $ref: '#/components/schemas/ValidationJob'
                - $ref: '#/components/schemas/PullJob'
                - $ref: '#/components/schemas/DiscoveryJob'
                discriminator:
                  propertyName: kind
                  mapping:
                    run: '#/components/schemas/RunJob'
                    whatif: '#/components/schemas/WhatIfJob'
                    headroom: '#/components/schemas/HeadroomJob'
                    sizing: '#/components/schemas/SizingJob'
                    sensitivity: '#/components/schemas/SensitivityJob'
                    performability: '#/components/schemas/PerformabilityJob'
                    purchases: '#/components/schemas/PurchasesJob'
                    replay: '#/components/schemas/ReplayJob'
                    report: '#/components/schemas/ReportJob'
                    forecast: '#/components/schemas/ForecastJob'
                    calibration: '#/components/schemas/CalibrationJob'
                    validation: '#/components/schemas/ValidationJob'
                    pull: '#/components/schemas/PullJob'
                    discovery: '#/components/schemas/DiscoveryJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/standings:
    get:
      tags:
      - jobs
      summary: List standings
      description: Each model's latest outcome, headroom and validation.
      operationId: list_standings
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandingPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/runs:
    post:
      tags:
      - runs
      summary: Create run
      description: Solve a model. What can be known to be wrong now is a 422, and no job.
      operationId: create_run
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RunRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - runs
      summary: List run jobs
      description: Newest first, without their requests and results.
      operationId: list_run_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/runs/{id}:
    get:
      tags:
      - runs
      summary: Get run
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_run
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/runs/{id}/cancel:
    post:
      tags:
      - runs
      summary: Cancel run
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_run
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/whatifs:
    post:
      tags:
      - whatifs
      summary: Create whatif
      description: Compare scenarios. What can be known to be wrong now is a 422, and no job.
      operationId: create_whatif
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WhatIfRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIfJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIfJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - whatifs
      summary: List whatif jobs
      description: Newest first, without their requests and results.
      operationId: list_whatif_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/whatifs/{id}:
    get:
      tags:
      - whatifs
      summary: Get whatif
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_whatif
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIfJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/whatifs/{id}/cancel:
    post:
      tags:
      - whatifs
      summary: Cancel whatif
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_whatif
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIfJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/headroom:
    post:
      tags:
      - plans
      summary: Create headroom
      description: Find the largest load that meets the objectives. What can be known to be wrong 
        now is a 422, and no job.
      operationId: create_headroom
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HeadroomRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HeadroomJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HeadroomJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List headroom jobs
      description: Newest first, without their requests and results.
      operationId: list_headroom_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/headroom/{id}:
    get:
      tags:
      - plans
      summary: Get headroom
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_headroom
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HeadroomJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/headroom/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel headroom
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_headroom
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HeadroomJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sizing:
    post:
      tags:
      - plans
      summary: Create sizing
      description: Find the cheapest server counts that meet the objectives. What can be known to be
        wrong now is a 422, and no job.
      operationId: create_sizing
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SizingRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SizingJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SizingJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List sizing jobs
      description: Newest first, without their requests and results.
      operationId: list_sizing_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sizing/{id}:
    get:
      tags:
      - plans
      summary: Get sizing
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_sizing
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SizingJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sizing/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel sizing
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_sizing
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SizingJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sensitivity:
    post:
      tags:
      - plans
      summary: Create sensitivity
      description: Rank the stations by what their speed-up gains each class. What can be known to 
        be wrong now is a 422, and no job.
      operationId: create_sensitivity
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SensitivityRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SensitivityJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SensitivityJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List sensitivity jobs
      description: Newest first, without their requests and results.
      operationId: list_sensitivity_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sensitivity/{id}:
    get:
      tags:
      - plans
      summary: Get sensitivity
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_sensitivity
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SensitivityJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/sensitivity/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel sensitivity
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_sensitivity
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SensitivityJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/performability:
    post:
      tags:
      - plans
      summary: Create performability
      description: Find the share of the time for which the objectives hold, as servers fail. What 
        can be known to be wrong now is a 422, and no job.
      operationId: create_performability
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PerformabilityRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PerformabilityJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PerformabilityJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List performability jobs
      description: Newest first, without their requests and results.
      operationId: list_performability_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/performability/{id}:
    get:
      tags:
      - plans
      summary: Get performability
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_performability
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PerformabilityJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/performability/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel performability
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_performability
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PerformabilityJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/purchases:
    post:
      tags:
      - plans
      summary: Create purchases
      description: Find what to add, where and by when, as the load grows. What can be known to be 
        wrong now is a 422, and no job.
      operationId: create_purchases
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PurchasesRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PurchasesJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PurchasesJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List purchases jobs
      description: Newest first, without their requests and results.
      operationId: list_purchases_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/purchases/{id}:
    get:
      tags:
      - plans
      summary: Get purchases
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_purchases
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PurchasesJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/purchases/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel purchases
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_purchases
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PurchasesJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/replay:
    post:
      tags:
      - plans
      summary: Create replay
      description: Replay measured or forecast load through a model and its autoscalers. What can be
        known to be wrong now is a 422, and no job.
      operationId: create_replay
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReplayRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - plans
      summary: List replay jobs
      description: Newest first, without their requests and results.
      operationId: list_replay_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/replay/{id}:
    get:
      tags:
      - plans
      summary: Get replay
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_replay
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/plans/replay/{id}/cancel:
    post:
      tags:
      - plans
      summary: Cancel replay
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_replay
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReplayJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/reports:
    post:
      tags:
      - reports
      summary: Create report
      description: 'Make a capacity report: how much more load fits, until when, and what to add. What
        can be known to be wrong now is a 422, and no job.'
      operationId: create_report
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReportRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - reports
      summary: List report jobs
      description: Newest first, without their requests and results.
      operationId: list_report_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/reports/{id}:
    get:
      tags:
      - reports
      summary: Get report
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_report
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/reports/{id}/cancel:
    post:
      tags:
      - reports
      summary: Cancel report
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_report
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/forecasts:
    post:
      tags:
      - forecasts
      summary: Create forecast
      description: Forecast a workload's load. What can be known to be wrong now is a 422, and no 
        job.
      operationId: create_forecast
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForecastRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForecastJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForecastJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - forecasts
      summary: List forecast jobs
      description: Newest first, without their requests and results.
      operationId: list_forecast_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/forecasts/{id}:
    get:
      tags:
      - forecasts
      summary: Get forecast
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_forecast
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForecastJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/forecasts/{id}/cancel:
    post:
      tags:
      - forecasts
      summary: Cancel forecast
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_forecast
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForecastJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/calibrations:
    post:
      tags:
      - calibrations
      summary: Create calibration
      description: Estimate demands from measurements. What can be known to be wrong now is a 422, 
        and no job.
      operationId: create_calibration
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalibrationRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - calibrations
      summary: List calibration jobs
      description: Newest first, without their requests and results.
      operationId: list_calibration_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/calibrations/{id}:
    get:
      tags:
      - calibrations
      summary: Get calibration
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_calibration
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/calibrations/{id}/cancel:
    post:
      tags:
      - calibrations
      summary: Cancel calibration
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_calibration
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/validations:
    post:
      tags:
      - validations
      summary: Create validation
      description: Compare a model with measurements. What can be known to be wrong now is a 422, 
        and no job.
      operationId: create_validation
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ValidationRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidationJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidationJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - validations
      summary: List validation jobs
      description: Newest first, without their requests and results.
      operationId: list_validation_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/validations/{id}:
    get:
      tags:
      - validations
      summary: Get validation
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_validation
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidationJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/validations/{id}/cancel:
    post:
      tags:
      - validations
      summary: Cancel validation
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_validation
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidationJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/pulls:
    post:
      tags:
      - pulls
      summary: Create pull
      description: Pull measurements from Prometheus. What can be known to be wrong now is a 422, 
        and no job.
      operationId: create_pull
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PullRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PullJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PullJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - pulls
      summary: List pull jobs
      description: Newest first, without their requests and results.
      operationId: list_pull_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/pulls/{id}:
    get:
      tags:
      - pulls
      summary: Get pull
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_pull
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PullJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/pulls/{id}/cancel:
    post:
      tags:
      - pulls
      summary: Cancel pull
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_pull
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PullJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/discoveries:
    post:
      tags:
      - discoveries
      summary: Create discovery
      description: Fill in a service graph from the standard metrics in Prometheus. What can be 
        known to be wrong now is a 422, and no job.
      operationId: create_discovery
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 255
        description: Sent again with the same body, it gives the first job instead of a new one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DiscoveryRequest'
      responses:
        '201':
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
          description: The job ended within `wait`. Check its `status`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DiscoveryJob'
        '202':
          description: The job is stored, and will be run.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DiscoveryJob'
          headers:
            Location:
              description: Where to read the job.
              schema:
                type: string
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: Too many jobs are waiting. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - discoveries
      summary: List discovery jobs
      description: Newest first, without their requests and results.
      operationId: list_discovery_jobs
      parameters:
      - name: model
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A model's name, or one version of it.
      - name: workload
        in: query
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
        description: A workload's name, or one version of it.
      - name: name
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's whole name.
      - name: status
        in: query
        required: false
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        description: Where the job stands.
      - name: created_after
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: At or after this.
      - name: created_before
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Before this.
      - name: outcome
        in: query
        required: false
        schema:
          enum:
          - met
          - missed
          - uncertain
          type: string
        description: How its objectives fare.
      - name: search
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Words that must each be in its name, kind, model, workload, verdict or error.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - created_at
          - name
          - model
          - outcome
          - headline
          type: string
          default: created_at
        description: '`outcome` puts the worst first, and `headline` goes by metric and then by value.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
        description: If left out, only by time.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/discoveries/{id}:
    get:
      tags:
      - discoveries
      summary: Get discovery
      description: The job as it stands, or as soon as it ends within `wait`.
      operationId: get_discovery
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DiscoveryJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/discoveries/{id}/cancel:
    post:
      tags:
      - discoveries
      summary: Cancel discovery
      description: Stop the job. One that has ended already stays as it is.
      operationId: cancel_discovery
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DiscoveryJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/reports/{id}/html:
    get:
      tags:
      - reports
      summary: Get report html
      description: One file that needs no other, and prints on one or two pages.
      operationId: get_report_html
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            text/html:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/latest/html:
    get:
      tags:
      - reports
      summary: Get latest report html
      description: The report of the newest firing that succeeded, at an address that never changes.
      operationId: get_latest_report_html
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            text/html:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/whatifs/{id}/comparison:
    get:
      tags:
      - comparisons
      summary: Get whatif comparison
      description: Every number of every scenario beside the baseline's, as flat rows.
      operationId: get_whatif_comparison
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
        description: JSON or CSV.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
            text/csv:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/whatifs/{id}/curves:
    get:
      tags:
      - comparisons
      summary: Get whatif curves
      description: "Every number at every point of the sweep, as flat rows. Each filter may be repeated.\n\
        \nBeside a solution's metrics there are `stable`, `objectives_met`, `error_estimate`,\n`knee_population`,
        and the bounds `throughput_min`, `throughput_max`, `response_time_min` and\n`response_time_max`,
        also with the prefix `balanced_`."
      operationId: get_whatif_curves
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: The job's id.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
        description: JSON or CSV.
      - name: metric
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only these metrics.
      - name: scenario
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only these scenarios.
      - name: baseline
        in: query
        required: false
        schema:
          type: boolean
        description: 'True: the baseline, and no scenario but those named. False: not it.'
      - name: class
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only these classes.
      - name: station
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only these stations.
      - name: element
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only these states, places and so on.
      - name: level
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - class
            - station
            - station_class
            - model
            type: string
        description: Only figures of a class, a station, a pair of them, or neither.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Curves'
            text/csv:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/comparisons:
    get:
      tags:
      - comparisons
      summary: Compare runs
      description: The same rows for any stored runs. `scenario` is a run's name if unique, or else 
        its id.
      operationId: compare_runs
      parameters:
      - name: run
        in: query
        required: true
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          minItems: 2
          maxItems: 100
        description: Run ids, the baseline first.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
        description: JSON or CSV.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
            text/csv:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/workloads/{name}/imports:
    post:
      tags:
      - measurements
      summary: Import measurements
      description: "Store the next version of a workload from load-test logs and monitoring exports.\n\
        \nReads load tests (JMeter, Locust, k6, Gatling, wrk), access logs (nginx, Apache, HAProxy, Envoy,\n\
        AWS, IIS, JSON lines), monitors (sysstat, vmstat, perfmon, docker, kubectl, Prometheus, Grafana,\n\
        CloudWatch, InfluxDB), and plain CSV or xlsx. The first version creates the workload."
      operationId: import_measurements
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportForm'
      responses:
        '200':
          description: A dry run, or nothing that was new.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/imports/previews:
    post:
      tags:
      - measurements
      summary: Preview measurements
      description: "Each file's first rows, and how it is read or why it cannot be. It stores nothing.\n\
        \nIt takes what an import takes. A file that cannot be read is no error here."
      operationId: preview_measurements
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportForm'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportPreview'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/imports/traces:
    post:
      tags:
      - traces
      summary: Import traces
      description: "Make a service graph from traces: OTLP as JSON or protobuf, Tempo, Jaeger or Zipkin.\n\
        \nIt stores nothing, unless the options name a model with `into` or a workload with\n`workload_into`."
      operationId: import_traces
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/TraceForm'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TraceImport'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/imports/jmva:
    post:
      tags:
      - jmva
      summary: Import jmva
      description: "Read a file of JMT's JMVA as a model, and its what-if as a sweep. It stores nothing.\n\
        \nWhat Queuecast cannot represent, such as a priority queue, is a 422 that names it."
      operationId: import_jmva
      requestBody:
        description: The file as it is. Any Content-Type but a multipart form will do.
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: <model><parameters><classes><openclass name="web" 
              rate="9"/></classes><stations><listation name="cpu"><servicetimes><servicetime 
              customerclass="web">0.1</servicetime></servicetimes><visits><visit 
              customerclass="web">1</visit></visits></listation></stations></parameters></model>
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JmvaImport'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/models/{name}/versions/{version}/jmva:
    get:
      tags:
      - jmva
      summary: Export jmva
      description: "A model as a JMVA file. Think times become a delay station, and routing becomes visits.\n\
        \nWhat JMVA cannot represent, such as a capacity, is a 422 that names it."
      operationId: export_jmva
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: version
        in: path
        required: true
        schema:
          type: string
          pattern: ^([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99})$
        description: A number, an alias or `latest`.
      responses:
        '200':
          description: Successful Response
          content:
            text/xml:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/imports/yaml:
    post:
      tags:
      - models
      summary: Import yaml
      description: Read a model from YAML as the command line does. It stores nothing.
      operationId: import_yaml
      requestBody:
        description: The file as it is. Any Content-Type but a multipart form will do.
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: '{kind: queueing_network, stations: [{name: cpu}], classes: [{name: web}]}'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/YamlImport'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules:
    get:
      tags:
      - schedules
      summary: List schedules
      description: In order of name, each with its last firing.
      operationId: list_schedules
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SchedulePage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}:
    put:
      tags:
      - schedules
      summary: Save schedule
      description: Create a schedule, or replace it and keep its history.
      operationId: save_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScheduleDefinition'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '201':
          description: The schedule is new.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - schedules
      summary: Get schedule
      description: Its definition, its next due time and its last firing.
      operationId: get_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - schedules
      summary: Delete schedule
      description: Its firings and history go with it; its jobs stay. To keep those, pause it.
      operationId: delete_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '204':
          description: Successful Response
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/pause:
    post:
      tags:
      - schedules
      summary: Pause schedule
      description: Stop firing. A firing that is under way goes on.
      operationId: pause_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/resume:
    post:
      tags:
      - schedules
      summary: Resume schedule
      description: Fire again from the next due time. What fell due in the pause is not made up.
      operationId: resume_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/run:
    post:
      tags:
      - schedules
      summary: Run schedule
      description: Fire now, even if paused. The due times stay as they are.
      operationId: run_schedule
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          default: 0
          format: double
        description: The most seconds to wait for the job to end.
      responses:
        '201':
          description: It ended within `wait`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Firing'
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Firing'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/firings:
    get:
      tags:
      - schedules
      summary: List firings
      description: Every firing, failed ones too, newest first.
      operationId: list_firings
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FiringPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/latest:
    get:
      tags:
      - schedules
      summary: Get latest result
      description: The job of the newest firing that succeeded, at an address that never changes.
      operationId: get_latest_result
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/RunJob'
                - $ref: '#/components/schemas/WhatIfJob'
                - $ref: '#/components/schemas/HeadroomJob'
                - $ref: '#/components/schemas/SizingJob'
                - $ref: '#/components/schemas/SensitivityJob'
                - $ref: '#/components/schemas/PerformabilityJob'
                - $ref: '#/components/schemas/PurchasesJob'
                - $ref: '#/components/schemas/ReplayJob'
                - $ref: '#/components/schemas/ReportJob'
                - $ref: '#/components/schemas/ForecastJob'
                - $ref: '#/components/schemas/CalibrationJob'
                - $ref: '#/components/schemas/ValidationJob'
                - $ref: '#/components/schemas/PullJob'
                - $ref: '#/components/schemas/DiscoveryJob'
                discriminator:
                  propertyName: kind
                  mapping:
                    run: '#/components/schemas/RunJob'
                    whatif: '#/components/schemas/WhatIfJob'
                    headroom: '#/components/schemas/HeadroomJob'
                    sizing: '#/components/schemas/SizingJob'
                    sensitivity: '#/components/schemas/SensitivityJob'
                    performability: '#/components/schemas/PerformabilityJob'
                    purchases: '#/components/schemas/PurchasesJob'
                    replay: '#/components/schemas/ReplayJob'
                    report: '#/components/schemas/ReportJob'
                    forecast: '#/components/schemas/ForecastJob'
                    calibration: '#/components/schemas/CalibrationJob'
                    validation: '#/components/schemas/ValidationJob'
                    pull: '#/components/schemas/PullJob'
                    discovery: '#/components/schemas/DiscoveryJob'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/history:
    get:
      tags:
      - schedules
      summary: Get schedule history
      description: The numbers of all firings as flat rows, oldest first, as Grafana's Infinity 
        takes them.
      operationId: get_schedule_history
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: from
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: RFC 3339, or epoch milliseconds.
      - name: to
        in: query
        required: false
        schema:
          type: string
          format: date-time
        description: Likewise; included.
      - name: metric
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          maxItems: 50
        description: Only these metrics.
      - name: class
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only this.
      - name: station
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only the rows with this value.
      - name: scenario
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only the rows with this value.
      - name: kind
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        description: Only the rows with this value.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 100000
          minimum: 1
          default: 100000
          format: int64
        description: The most rows.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
        description: JSON or CSV.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryPage'
            text/csv:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/destinations:
    get:
      tags:
      - schedules
      summary: List destinations
      description: The webhooks that the operator has named, for a schedule's `notify`.
      operationId: list_destinations
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DestinationPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/schedules/{name}/notifications:
    get:
      tags:
      - schedules
      summary: List notifications
      description: What the schedule has sent or has yet to send, newest first.
      operationId: list_notifications
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NotificationPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      tags:
      - schedules
      summary: Send test notification
      description: Send the event `test` to each of the schedule's destinations.
      operationId: send_test_notification
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NotificationPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/keys:
    get:
      tags:
      - keys
      summary: List keys
      description: All keys, revoked ones too, without their secrets.
      operationId: list_keys
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
          format: int64
        description: The most items to give.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1000
        description: The last `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/KeyPage'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      tags:
      - keys
      summary: Create key
      description: Make a key. Its secret is in this reply and nowhere else.
      operationId: create_key
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewKey'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedKey'
        '400':
          description: The body could not be read.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of the type that this route takes.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/keys/{name}/revoke:
    post:
      tags:
      - keys
      summary: Revoke key
      description: The key stops working at once.
      operationId: revoke_key
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        description: Its name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Key'
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such thing.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /metrics:
    get:
      tags:
      - operations
      summary: Get metrics
      description: Queues, solve times and the latest predictions of schedules, in Prometheus's text
        format.
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '401':
          description: No API key, or one that is unknown or revoked.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The key's scope, the Host or the Origin does not allow this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /healthz:
    get:
      tags:
      - operations
      summary: Get health
      description: Says that the process lives.
      operationId: get_health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      security: []
  /readyz:
    get:
      tags:
      - operations
      summary: Get readiness
      description: 200 once the database takes writes, and the broker and a compiled worker are 
        ready.
      operationId: get_readiness
      parameters:
      - name: workers
        in: query
        required: false
        schema:
          type: boolean
          default: true
        description: False asks only whether the database answers.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '422':
          description: The input is wrong. `errors` says where.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service cannot answer just now. See `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security: []
components:
  schemas:
    AddClass:
      properties:
        op:
          type: string
          const: add_class
        class:
          $ref: '#/components/schemas/WorkClass'
      additionalProperties: false
      type: object
      required:
      - op
      - class
      description: Add a class, with its load and demands.
    AddStation:
      properties:
        op:
          type: string
          const: add_station
        station:
          $ref: '#/components/schemas/Station'
      additionalProperties: false
      type: object
      required:
      - op
      - station
      description: Add a station. Nothing visits it until a later change sends work there.
    AliasMove:
      properties:
        alias:
          type: string
        version:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: Null when the alias was deleted.
        previous_version:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
        moved_at:
          type: string
          format: date-time
        moved_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that moved it.
      type: object
      required:
      - alias
      - version
      - previous_version
      - moved_at
      - moved_by
      description: One move of an alias.
    AliasMovePage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/AliasMove'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Moves of an alias, newest first.
    AliasTarget:
      properties:
        version:
          type: integer
          maximum: 1000000000
          minimum: 1
          format: int64
      additionalProperties: false
      type: object
      required:
      - version
      description: The version that an alias is to point to.
      examples:
      - version: 1
    Autoscaler:
      properties:
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "In a service graph, the service whose replicas it changes. If left out: the name
            in\nthe manifest's `scaleTargetRef`."
        manifest:
          title: Manifest
          description: A HorizontalPodAutoscaler, as an object or as YAML text. Fields given beside 
            it win.
        target_utilization:
          anyOf:
          - type: number
            maximum: 10.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: 'The CPU use to aim for, as a share of `cpu_request`: 0.6 is 60%.'
        target_throughput:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.001
            format: double
          - type: 'null'
          description: The requests per second to aim for at each replica. Of two targets, the 
            larger wish wins.
        min_replicas:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: 1 if left out.
        max_replicas:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: Needed with a target.
        startup_seconds:
          type: number
          maximum: 3600.0
          minimum: 0.0
          description: 'From the decision to add a replica until it serves. It is paid for meanwhile.
            Default: `30.0`.'
          format: double
        servers_per_replica:
          type: integer
          maximum: 100000
          minimum: 1
          description: "How many of the station's servers one replica is: the cores that it can use. Default:
            `1`."
          format: int64
        cpu_request:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.001
            format: double
          - type: 'null'
          description: 'The cores that a replica requests. If left out: all that it can use.'
        scale_up:
          anyOf:
          - $ref: '#/components/schemas/ScalingRules'
          - type: 'null'
        scale_down:
          anyOf:
          - $ref: '#/components/schemas/ScalingRules'
          - type: 'null'
          description: With neither of these, the controller's rules for an autoscaler without 
            `behavior` hold.
        timetable:
          anyOf:
          - items:
              $ref: '#/components/schemas/TimetableEntry'
            type: array
            maxItems: 200
            minItems: 1
          - type: 'null'
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "The timetable's. If left out: the workload's, or else UTC."
      additionalProperties: false
      type: object
      description: Resizes one station. With a target and a timetable, the timetable raises the 
        minimum.
      examples:
      - max_replicas: 20
        min_replicas: 2
        station: app
        target_utilization: 0.6
    AutoscalerSetting:
      properties:
        station:
          type: string
        target_utilization:
          type: number
          format: double
        min_replicas:
          type: integer
          format: int64
      type: object
      required:
      - station
      - target_utilization
      - min_replicas
      description: What a search found for one autoscaler.
    BackgroundLoad:
      properties:
        station:
          type: string
        utilization:
          type: number
          format: double
        low:
          type: number
          format: double
        high:
          type: number
          format: double
      type: object
      required:
      - station
      - utilization
      - low
      - high
      description: The utilization that a station has without any measured request.
    BatchSeries:
      properties:
        metric:
          type: string
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        shares:
          type: string
          description: Each batch's value over the whole run's, as little-endian 32-bit floats in 
            base64.
      type: object
      required:
      - metric
      - class
      - station
      - shares
      description: One figure, batch by batch.
    Batches:
      properties:
        seconds:
          type: number
          format: double
        first:
          type: integer
          description: The first of them starts at this multiple of `seconds`.
          format: int64
        series:
          items:
            $ref: '#/components/schemas/BatchSeries'
          type: array
      type: object
      required:
      - seconds
      - first
      - series
      description: Stretches of a run, all of one length.
    Block:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        type:
          type: string
          enum:
          - series
          - parallel
          - k_of_n
        members:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: array
          maxItems: 10000
          minItems: 1
          description: Components, or others of its own sort, by name. Each may be a member of 
            several.
        k:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: 'For `k_of_n`: how many members must work.'
      additionalProperties: false
      type: object
      required:
      - name
      - type
      - members
      description: Works while all of its members do (`series`), any does (`parallel`), or `k` do.
    BlockDiagram:
      properties:
        parameters:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Named factors for its rates and times, which `set_parameter` changes.
        components:
          items:
            $ref: '#/components/schemas/Component'
          type: array
          maxItems: 10000
          minItems: 1
        kind:
          type: string
          const: block_diagram
        blocks:
          items:
            $ref: '#/components/schemas/Block'
          type: array
          maxItems: 20000
        top:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: The block that stands for the whole system.
      additionalProperties: false
      type: object
      required:
      - components
      - kind
      - blocks
      - top
      description: What must work for the system to work, as blocks in series, in parallel or k of 
        n.
      examples:
      - blocks:
        - members:
          - a
          - b
          name: pair
          type: parallel
        components:
        - mttf: 2592000
          mttr: 14400
          name: a
        - mttf: 2592000
          mttr: 14400
          name: b
        kind: block_diagram
        top: pair
    BlockDiagramResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        measures:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
          description: If any measure was simulated.
        importance_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: When components and cut sets are weighed. Null is the long run, used if all 
            are repaired.
        components:
          items:
            $ref: '#/components/schemas/ComponentResult'
          type: array
          description: The most critical first.
        minimal_cut_sets:
          anyOf:
          - items:
              $ref: '#/components/schemas/CutSet'
            type: array
          - type: 'null'
          description: The most probable first. A warning says if there are more, or why this is 
            null.
        minimal_cut_set_count:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: How many there are, listed or not. It stops at 1e308.
        kind:
          type: string
          const: block_diagram
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - measures
      - importance_time
      - components
      - minimal_cut_sets
      - minimal_cut_set_count
      - kind
      description: The solution of a reliability block diagram.
    Bounds:
      properties:
        throughput_min:
          type: number
          format: double
        throughput_max:
          type: number
          format: double
        response_time_min:
          type: number
          format: double
        response_time_max:
          type: number
          format: double
      type: object
      required:
      - throughput_min
      - throughput_max
      - response_time_min
      - response_time_max
      description: Limits that a closed class's exact figures cannot pass, found from the demands 
        alone.
    BusyHour:
      properties:
        start:
          type: string
          format: date-time
        duration:
          type: number
          description: An hour, unless the windows are longer, or cover under two hours in all.
          format: double
        bottleneck:
          anyOf:
          - type: string
          - type: 'null'
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          description: Each measured class's load in that hour.
      type: object
      required:
      - start
      - duration
      - bottleneck
      - classes
      description: The measured hour that loads the bottleneck most.
    CalibrationJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: calibration
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/CalibrationResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    CalibrationRecord:
      properties:
        points:
          items:
            $ref: '#/components/schemas/MeasuredPoint'
          type: array
          maxItems: 100
        classes:
          items:
            $ref: '#/components/schemas/MeasuredClass'
          type: array
          maxItems: 1000
        stations:
          items:
            $ref: '#/components/schemas/MeasuredStation'
          type: array
          maxItems: 2000
        throughput_spread:
          type: number
          maximum: 10.0
          minimum: 0.0
          description: "How far a closed class's throughput strays by chance, relatively, in 9 of 10 windows.
            Default: `0.0`."
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/KeptWarning'
          type: array
          maxItems: 100
      additionalProperties: false
      type: object
      required:
      - classes
      - stations
      description: Written by a calibration. Remove it, and the model's answers come without ranges.
    CalibrationRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          description: 'The stored workload whose windows are used: `shop` (the latest), `shop@3` or `shop@prod`.'
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a queueing network or a service graph given inline.'
        from:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that start at or after this time.
        to:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that end at or before this time.
        last_seconds:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Use only windows that end within so many seconds of the newest, after `from` 
            and `to`.
        estimator:
          type: string
          enum:
          - auto
          - service_demand_law
          - response_time_share
          - regression
          - model_fit
          description: '`auto` takes, of those that the data allow, the one that best predicts windows
            left out. Default: `"auto"`.'
        background_load:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether to look for utilization that no class causes. If left out: where that
            helps.'
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
          - type: 'null'
          description: "The measured load to put in the model, in place of any that it has. If left out,
            a class\nwith a load of its own keeps it, and the others get the busy hour's if the windows
            cover a\nday, or else the mean."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: Take as the peak the hour at this percentile of all hours, such as 95.
        bends:
          anyOf:
          - type: boolean
          - type: 'null'
          description: "Whether to bend the busiest station where the windows call for it. If left out:
            with the\nestimators `auto` and `model_fit`."
        ranges:
          type: boolean
          description: "Whether the model keeps what was measured, so that its answers come with ranges.
            Only\na network does. Default: `true`."
        save:
          type: boolean
          description: "Store the result as the model's next version. Default: `false`."
      additionalProperties: false
      type: object
      required:
      - workload
      description: Estimate a model's demands from measurements.
      examples:
      - model: orders-db
        save: true
        workload: monday
    CalibrationResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        window_count:
          type: integer
          description: How many of the workload's windows were chosen.
          format: int64
        from:
          type: string
          format: date-time
          description: When the first of them starts.
        to:
          type: string
          format: date-time
          description: When the last of them ends.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        spec:
          oneOf:
          - $ref: '#/components/schemas/Network'
          - $ref: '#/components/schemas/ServiceGraph'
          description: The model with these demands, and with `loads` where it had no load of its 
            own.
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/Network'
              service_graph: '#/components/schemas/ServiceGraph'
        demands:
          items:
            $ref: '#/components/schemas/DemandEstimate'
          type: array
        operations:
          anyOf:
          - items:
              $ref: '#/components/schemas/OperationEstimate'
            type: array
          - type: 'null'
          description: Of a service graph, whose `demands` are their sums by class and host.
        estimator:
          type: string
          description: The estimator that gave these demands. More may be added.
        candidates:
          items:
            $ref: '#/components/schemas/Candidate'
          type: array
          description: Each estimator that was considered, the chosen one included.
        background_loads:
          items:
            $ref: '#/components/schemas/BackgroundLoad'
          type: array
          description: "In `spec`, these are the demands of an open class named `background`, or a host's\n\
            `background_utilization`."
        loads:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          description: "The load of each measured class, as a workload's `classes` would give it: in the
            busy hour\nif the windows cover a day, and else the mean."
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: Which load `spec` has, and the measured busy hour beside it.
        findings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: Each bend that the windows called for, in plain words.
        capacity:
          anyOf:
          - $ref: '#/components/schemas/Capacity'
          - type: 'null'
        curve:
          anyOf:
          - $ref: '#/components/schemas/LoadCurve'
          - type: 'null'
        next_measurements:
          anyOf:
          - items:
              $ref: '#/components/schemas/NextMeasurement'
            type: array
          - type: 'null'
          description: What would narrow the range most, the best first.
        saved_as:
          anyOf:
          - type: string
          - type: 'null'
          description: 'With `save`: the model version that holds `spec`, like `orders-db@4`.'
      type: object
      required:
      - window_count
      - from
      - to
      - warnings
      - spec
      - demands
      - estimator
      - candidates
      - background_loads
      - loads
      - saved_as
      description: A model with its demands filled in, and how far they can be trusted.
    Call:
      properties:
        count:
          type: number
          maximum: 1000000.0
          minimum: 0.0
          description: 'Its whole part of calls is made, and one more with the chance of its fraction.
            Default: `1.0`.'
          format: double
        mode:
          type: string
          enum:
          - sync
          - async
          description: 'An `async` call returns at once. Its time and its failure do not reach the caller.
            Default: `"sync"`.'
        timeout:
          anyOf:
          - type: number
            maximum: 1000000000.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Seconds after which the caller gives an attempt up. The callee still does the
            work.
        retries:
          type: integer
          maximum: 100
          minimum: 0
          description: 'Further attempts after one that timed out, was rejected or failed further down.
            Default: `0`.'
          format: int64
        backoff:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          description: 'Seconds to wait before each retry. Default: `0.0`.'
          format: double
        to:
          type: string
          maxLength: 401
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: '`service/operation`.'
      additionalProperties: false
      type: object
      required:
      - to
      description: One of the calls that are made in parallel.
    CallStep:
      properties:
        count:
          type: number
          maximum: 1000000.0
          minimum: 0.0
          description: 'Its whole part of calls is made, and one more with the chance of its fraction.
            Default: `1.0`.'
          format: double
        mode:
          type: string
          enum:
          - sync
          - async
          description: 'An `async` call returns at once. Its time and its failure do not reach the caller.
            Default: `"sync"`.'
        timeout:
          anyOf:
          - type: number
            maximum: 1000000000.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Seconds after which the caller gives an attempt up. The callee still does the
            work.
        retries:
          type: integer
          maximum: 100
          minimum: 0
          description: 'Further attempts after one that timed out, was rejected or failed further down.
            Default: `0`.'
          format: int64
        backoff:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          description: 'Seconds to wait before each retry. Default: `0.0`.'
          format: double
        to:
          anyOf:
          - type: string
            maxLength: 401
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: '`service/operation`. Its copies are made one after another.'
        parallel:
          anyOf:
          - items:
              $ref: '#/components/schemas/Call'
            type: array
            maxItems: 50000
            minItems: 1
          - type: 'null'
          description: 'Instead of `to`: start every copy of these calls at once, and wait for them all.'
      additionalProperties: false
      type: object
      description: A call, or a group of calls in parallel. A failed step fails its caller at once.
    Candidate:
      properties:
        estimator:
          type: string
        utilization_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        ruled_out:
          anyOf:
          - type: string
          - type: 'null'
          description: Why the data do not allow it; null if they do.
      type: object
      required:
      - estimator
      - utilization_error
      - response_time_error
      - ruled_out
      description: How one estimator fared. Errors are relative, and on windows left out if there 
        are two.
    Capacity:
      properties:
        throughput:
          type: number
          format: double
        low:
          type: number
          description: With `high`, a 90% range.
          format: double
        high:
          type: number
          format: double
        station:
          type: string
          description: The station that gives way first.
        measured:
          type: number
          description: The highest throughput that a level of the test reached.
          format: double
      type: object
      required:
      - throughput
      - low
      - high
      - station
      - measured
      description: The most requests a second that the system can serve, in the measured mix.
    ChainState:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        up:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether the system works. If left out: yes, unless the model marks only its up
            states.'
        rewards:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              format: double
          - type: 'null'
          description: 'What is earned here per second, or per step, by name: capacity, cost, power. Else
            0.'
        delay:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'In a semi-Markov chain: the mean seconds before a move that has only a `probability`.'
        delay_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `delay`.
        distribution:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: How `delay` varies. If left out, it is fixed.
      additionalProperties: false
      type: object
      required:
      - name
      description: A condition that the system can be in.
    ChainTransition:
      properties:
        from:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        to:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'In continuous time: moves per second spent in `from`.'
        rate_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `rate`.
        probability:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: "In discrete time: the chance per step. A state's must add up to 1, staying included.\n\
            In a semi-Markov chain: the chance that this is the next move, picked on entering `from`."
        delay:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: "In a semi-Markov chain: the mean seconds from entering `from` until this move.
            Without a\n`probability` it races the state's other moves, and the first to come happens."
        delay_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `delay`.
        distribution:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: How `delay` varies. If left out, it is fixed.
      additionalProperties: false
      type: object
      required:
      - from
      - to
      description: A move between states. Several between the same two add up.
    CheapestPolicy:
      properties:
        objectives_met:
          type: boolean
          description: Whether `share_met` reaches the `target_share`.
        share_met:
          type: number
          description: The share of the time that lies in windows which meet the objectives.
          format: double
        share_of_requests_met:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of the requests that arrive in those windows. Null if there are 
            none at all.
        seconds_missed:
          type: number
          format: double
        server_hours:
          type: number
          format: double
        cost:
          type: number
          format: double
        stations:
          items:
            $ref: '#/components/schemas/StationUse'
          type: array
        worst_stretches:
          items:
            $ref: '#/components/schemas/MissedStretch'
          type: array
          description: Up to ten, the longest first.
        autoscalers:
          items:
            $ref: '#/components/schemas/AutoscalerSetting'
          type: array
        outcome:
          type: string
        extra_cost:
          type: number
          format: double
        replays:
          type: integer
          description: How many settings were tried.
          format: int64
      type: object
      required:
      - objectives_met
      - share_met
      - share_of_requests_met
      - seconds_missed
      - server_hours
      - cost
      - stations
      - worst_stretches
      - autoscalers
      - outcome
      - extra_cost
      - replays
      description: 'The cheapest settings found that meet the objectives. If none do: the most generous.'
    ChosenQuery:
      properties:
        finds:
          type: string
          description: '`load`, `cpu`, `limits`, `replicas` or `owners` (of pods).'
        source:
          type: string
          description: The program whose metrics it reads.
        query:
          type: string
        series:
          type: integer
          format: int64
      type: object
      required:
      - finds
      - source
      - query
      - series
      description: A query that found something.
    ClassForecast:
      properties:
        name:
          type: string
        method:
          type: string
          description: '`level` (no season), `daily`, `weekly` or `last_week`. More may be added.'
        seasons:
          items:
            type: string
          type: array
          description: Those of `daily` and `weekly` that the method follows.
        growth_per_month:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The trend, as a share of the present level. Null if the method has none.
        backtest_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Absolute errors over actual throughput, in forecasts of the history's own 
            end.
        last_week_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The same for "as last week". Null with under nine days of windows.
        peak_at:
          type: string
          format: date-time
        peak_throughput:
          type: number
          format: double
        peak_high:
          type: number
          format: double
      type: object
      required:
      - name
      - method
      - seasons
      - growth_per_month
      - backtest_error
      - last_week_error
      - peak_at
      - peak_throughput
      - peak_high
      description: How one class was forecast, and its busiest step.
    ClassLoad:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        population:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: The users of a closed class. Each thinks, sends a request and waits for its 
            end.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: A user's seconds between the end of one request and the next; 0 if left out.
        arrival_rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The requests per second of an open class.
      additionalProperties: false
      type: object
      required:
      - name
      description: 'How much work of one class is offered: by a fixed set of users, or at a fixed rate.'
    ClassMeasurement:
      properties:
        throughput:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: Requests completed per second.
        response_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: Their mean response time, in seconds.
        population:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The mean number of users who sent this class's requests, and no others.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: Their think time then, in seconds.
        response_time_p50:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The seconds within which half of the window's requests ended; and so on for 
            the next.
        response_time_p90:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
        response_time_p95:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
        response_time_p99:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
        response_time_p999:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The 99.9th percentile.
      additionalProperties: false
      type: object
      description: What was measured of one class in one window.
    ClassQueries:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        throughput:
          anyOf:
          - $ref: '#/components/schemas/PromQuery'
          - type: 'null'
        response_time:
          anyOf:
          - $ref: '#/components/schemas/PromQuery'
          - type: 'null'
        population:
          anyOf:
          - $ref: '#/components/schemas/PromQuery'
          - type: 'null'
        think_time:
          anyOf:
          - $ref: '#/components/schemas/PromQuery'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - name
      description: How to measure one class.
    ClassResult:
      properties:
        name:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Requests served per second.
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean seconds from a request's start to its end, without think time.
        asymptotic_bounds:
          anyOf:
          - $ref: '#/components/schemas/Bounds'
          - type: 'null'
          description: For a closed class with users, in a product-form model.
        balanced_job_bounds:
          anyOf:
          - $ref: '#/components/schemas/Bounds'
          - type: 'null'
          description: Tighter bounds, for the only closed class, if it visits single servers and 
            delays only.
        knee_population:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For the only closed class: the users at which its asymptotes meet, and queues
            take off.'
        throughput_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Of a calibrated model: with `throughput_high`, a range for 90% of real outcomes.'
        throughput_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a `response_time_low` where the range reaches an overload.
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p50:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p50_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p90:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p90_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p95:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p95_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p99:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p99_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p999:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p999_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        waiting_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The part of the response time that is not service: what an idle system would save.'
        waiting_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        wait_probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of served requests that wait at all. It comes as percentiles do.
        wait_probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        service_levels:
          anyOf:
          - items:
              $ref: '#/components/schemas/ServiceLevel'
            type: array
          - type: 'null'
          description: For each of `waits_within`, and each objective on `service_level`.
      type: object
      required:
      - name
      - throughput
      - response_time
      description: "How one class fares. Percentiles come where their distribution is known or simulated.\n\
        \nA simulation adds the half-widths of its confidence intervals as `..._margin`."
    ClassSummary:
      properties:
        name:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Weighted by completions.
      type: object
      required:
      - name
      - throughput
      - response_time
      description: A class's means over the windows.
    ColumnMapping:
      properties:
        metric:
          anyOf:
          - type: string
            enum:
            - throughput
            - response_time
            - utilization
            - population
            - think_time
            - response_time_p50
            - response_time_p90
            - response_time_p95
            - response_time_p99
            - response_time_p999
          - type: 'null'
        unit:
          anyOf:
          - type: string
            enum:
            - s
            - ms
            - us
            - ns
            - min
            - per_second
            - per_minute
            - per_hour
            - count
            - counter
            - fraction
            - percent
            - idle_fraction
            - idle_percent
            - busy_servers
            - users
            - core_percent
            - millicores
          - type: 'null'
          description: "Needed unless the header or the cells state it. `count` is requests in the row's
            interval,\nand `counter` a running total of requests or of busy seconds. `core_percent` is
            100 for each\nbusy server."
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class that they belong to.
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The station that they belong to.
        servers:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: "How many servers the station has. `busy_servers`, `core_percent`, `millicores`
            and a\n`counter` of busy seconds are divided by it."
        column:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: Its name, or its position from 1. For Prometheus, a label's value will do as 
            a name.
      additionalProperties: false
      type: object
      required:
      - column
      description: What one column of a table holds, or one series of a long table or a Prometheus 
        reply.
    ColumnPreview:
      properties:
        name:
          type: string
          description: Its header, or its position from 1 where that will not do as a name in 
            options.
        cells:
          items:
            type: string
          type: array
          description: Those of the first rows.
        role:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If it is taken to hold no measurement: `time`, `class`, `station` and so on.'
      type: object
      required:
      - name
      - cells
      - role
      description: The top of one column of a table.
    Comparison:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ComparisonRow'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Always null: a comparison comes whole.'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - items
      - next_cursor
      - warnings
      description: Every number of every scenario, beside the baseline's.
    ComparisonRow:
      properties:
        scenario:
          type: string
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
          description: A state, place or transition.
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        metric:
          type: string
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        baseline:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        delta:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "The value less the baseline. Of simulations that ran for different times and whose
            margins\noverlap: that difference over the time which they share."
        delta_percent:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The delta as a percentage of the baseline.
        within_margin:
          anyOf:
          - type: boolean
          - type: 'null'
          description: "If either is simulated or approximate: whether the delta may be the method's own
            error."
        method:
          type: string
          description: The method that gave `value`.
        baseline_method:
          type: string
        delta_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If either is simulated or approximate: how far the delta may be off.'
      type: object
      required:
      - scenario
      - class
      - station
      - element
      - time
      - metric
      - value
      - baseline
      - delta
      - delta_percent
      - within_margin
      - method
      - baseline_method
      - delta_margin
      description: One number of one scenario beside the baseline's. Null stands for what does not 
        apply.
    Component:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        mttf:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Mean seconds to failure.
        mttf_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `mttf`.
        mttf_distribution:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: How its lifetime varies around `mttf`. If left out, it is exponential.
        mttr:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Mean seconds to repair. If left out, it is never repaired.
        mttr_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `mttr`.
        mttr_distribution:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: How its repairs vary around `mttr`, each of which makes it as good as new.
        probability:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Instead of `mttf`: the chance that it is failed from the start and for good.'
      additionalProperties: false
      type: object
      required:
      - name
      description: A part that works at time 0, and fails and is repaired independently of the 
        others.
    ComponentResult:
      properties:
        name:
          type: string
        unavailability:
          type: number
          description: The probability that it is down.
          format: double
        birnbaum:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The system's unavailability with it down, less that with it working.
        criticality:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of the system's unavailability that would go if it never failed.
      type: object
      required:
      - name
      - unavailability
      - birnbaum
      - criticality
      description: How much one component matters, at the result's `importance_time`.
    Curve:
      properties:
        scenario:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for the baseline.
        methods:
          items:
            anyOf:
            - type: string
            - type: 'null'
          type: array
          description: The method at each point. Null where it could not be solved; a warning says 
            why.
        exact:
          items:
            type: boolean
          type: array
        outcomes:
          anyOf:
          - items:
              anyOf:
              - type: string
              - type: 'null'
            type: array
          - type: 'null'
          description: 'If objectives were given: `met`, `missed` or `uncertain` at each point that was
            solved.'
        series:
          items:
            $ref: '#/components/schemas/Series'
          type: array
      type: object
      required:
      - scenario
      - methods
      - exact
      - series
      description: The baseline or one scenario, at every point of the sweep.
    CurveRow:
      properties:
        scenario:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for the baseline.
        x:
          type: number
          description: The value of the first axis.
          format: double
        x2:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The value of the second axis.
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
          description: A state, place or transition.
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        metric:
          type: string
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If simulated: the 95% half-width.'
        method:
          anyOf:
          - type: string
          - type: 'null'
          description: Null where the point could not be solved.
        exact:
          type: boolean
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If objectives were given: `met`, `missed` or `uncertain` at this point.'
      type: object
      required:
      - scenario
      - x
      - x2
      - class
      - station
      - element
      - time
      - metric
      - value
      - margin
      - method
      - exact
      - outcome
      description: One number at one point of a sweep. Null stands for what does not apply.
    Curves:
      properties:
        items:
          items:
            $ref: '#/components/schemas/CurveRow'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Always null: curves come whole. Use the filters to get less.'
        axes:
          items:
            $ref: '#/components/schemas/SweepAxis'
          type: array
          description: What `x` and `x2` are.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - items
      - next_cursor
      - axes
      - warnings
      description: A sweep's rows, series by series, each in the order of the axes' values.
    CutSet:
      properties:
        components:
          items:
            type: string
          type: array
        probability:
          type: number
          description: That all of them are down, at the result's `importance_time`.
          format: double
      type: object
      required:
      - components
      - probability
      description: Components whose failure brings the system down, none of which can be left out.
    DemandEstimate:
      properties:
        class:
          type: string
        station:
          type: string
        value:
          type: number
          format: double
        low:
          type: number
          description: With `high`, a 95% interval. It spans all that the windows cannot tell apart.
          format: double
        high:
          type: number
          format: double
        estimated:
          type: boolean
          description: False if the model's own demand was kept. `low` and `high` then equal it.
      type: object
      required:
      - class
      - station
      - value
      - low
      - high
      - estimated
      description: The seconds of service that one request of a class needs at a station.
    Destination:
      properties:
        name:
          type: string
        format:
          type: string
          description: '`generic` or `slack`.'
      type: object
      required:
      - name
      - format
      description: A webhook that schedules may post to. Its address is the operator's secret.
    DestinationPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Destination'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Destinations, by name. They come whole.
    Diff:
      properties:
        name:
          type: string
        from:
          type: integer
          format: int64
        to:
          type: integer
          format: int64
        changes:
          items:
            $ref: '#/components/schemas/Difference'
          type: array
      type: object
      required:
      - name
      - from
      - to
      - changes
      description: What changed from one version to another. A change of order alone is not listed.
    Difference:
      properties:
        change:
          type: string
          enum:
          - added
          - removed
          - changed
        path:
          type: string
          description: 'Where, with names for positions: `/classes/query/demands/disk1`.'
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        before:
          title: Before
        after:
          title: After
      type: object
      required:
      - change
      - path
      - class
      - station
      - before
      - after
      description: One thing that was added, removed or changed.
    DiscoveredService:
      properties:
        name:
          type: string
        found_as:
          items:
            type: string
          type: array
          description: Its names in the metrics.
        is_in_model:
          type: boolean
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Calls per second.
        busy_cores:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Its mean CPU use, over all replicas.
        cores:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The CPU limit of one replica.
        replicas:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
      type: object
      required:
      - name
      - found_as
      - is_in_model
      - throughput
      - busy_cores
      - cores
      - replicas
      description: What the metrics say of one service. What they do not say is null.
    DiscoveryJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: discovery
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/DiscoveryResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    DiscoveryRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        namespace:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$
          - type: 'null'
          description: Of Kubernetes.
        selector:
          anyOf:
          - type: string
            maxLength: 1000
          - type: 'null'
          description: 'Instead, or as well: labels that every metric must have, like `cluster="eu", team=~"a|b"`.'
        lookback:
          type: integer
          maximum: 2678400
          minimum: 10
          description: 'The seconds before `end` over which load and CPU use are averaged. Default: `3600`.'
          format: int64
        end:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: A minute ago if left out. Limits and replicas are those at this time.
        names:
          propertyNames:
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: object
          maxProperties: 2000
          description: The model's service for a name in the metrics, where the two are not alike.
          additionalProperties:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        save:
          type: boolean
          description: "Store the filled-in graph as the model's next version. Default: `false`."
        workload_into:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          - type: 'null'
          description: Store the load as this workload's next version.
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
      additionalProperties: false
      type: object
      description: "Find what Prometheus knows of some services, and fill it into their service graph.\n\
        \nA `workload` gives the mix of classes, where the metrics count only a service's requests."
      examples:
      - model: shop
        namespace: shop
        save: true
    DiscoveryResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        queries:
          items:
            $ref: '#/components/schemas/ChosenQuery'
          type: array
        services:
          items:
            $ref: '#/components/schemas/DiscoveredService'
          type: array
        spec:
          anyOf:
          - $ref: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: The model with it filled in. Null without a model, as are the next two.
        changes:
          anyOf:
          - items:
              $ref: '#/components/schemas/Difference'
            type: array
          - type: 'null'
        workload:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: The mean load of the classes for which one was found.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        saved_as:
          anyOf:
          - type: string
          - type: 'null'
        workload_saved_as:
          anyOf:
          - type: string
          - type: 'null'
      type: object
      required:
      - queries
      - services
      - spec
      - changes
      - workload
      - warnings
      description: What was found, by which queries, and the model and load that follow from it.
    Distribution:
      properties:
        type:
          type: string
          enum:
          - exponential
          - fixed
          - weibull
          - lognormal
          - gamma
          - uniform
        shape:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.2
            format: double
          - type: 'null'
          description: "For `weibull`: over 1 it wears out, and under 1 it fails young. Its mean is its
            scale times\nGamma(1 + 1 / shape)."
        sigma:
          anyOf:
          - type: number
            maximum: 4.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: 'For `lognormal`: the standard deviation of its logarithm.'
        scv:
          anyOf:
          - type: number
            maximum: 10.0
            minimum: 0.0001
            format: double
          - type: 'null'
          description: 'For `gamma`, or instead of `sigma`: variance over squared mean. Erlang-k has 1
            / k.'
        spread:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0001
            format: double
          - type: 'null'
          description: 'For `uniform`: it runs from the mean times 1 - spread to the mean times 1 + spread.'
      additionalProperties: false
      type: object
      required:
      - type
      description: How a time varies around its mean.
      examples:
      - shape: 1.5
        type: weibull
    Dropped:
      properties:
        code:
          type: string
          description: 'Stable, for programs: `warm_up`, `failed_requests`, `gap` and so on. More may
            be added.'
        source:
          anyOf:
          - type: string
          - type: 'null'
          description: The file or query that it was in. Null if it concerns all.
        count:
          type: number
          description: How much of it there was, in `unit`.
          format: double
        unit:
          type: string
          description: '`rows`, `requests`, `samples`, `series`, `windows` or `seconds`.'
        detail:
          type: string
      type: object
      required:
      - code
      - source
      - count
      - unit
      - detail
      description: Something that is not in the windows, and why.
    Edge:
      properties:
        from:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        to:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        component:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: What must work for the link to. If left out, the link never fails.
      additionalProperties: false
      type: object
      required:
      - from
      - to
      description: A one-way link. For a two-way link, give both ways the same component.
    Entry:
      properties:
        name:
          type: string
        description:
          anyOf:
          - type: string
          - type: 'null'
        tags:
          items:
            type: string
          type: array
        archived:
          type: boolean
        latest_version:
          type: integer
          format: int64
        aliases:
          additionalProperties:
            type: integer
            format: int64
          type: object
          description: The version that each alias points to.
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      type: object
      required:
      - name
      - description
      - tags
      - archived
      - latest_version
      - aliases
      - created_at
      - updated_at
      description: A model or a workload, over all its versions.
    EntryPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Entry'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Models or workloads, by name.
    EntryPatch:
      properties:
        description:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
        tags:
          anyOf:
          - items:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: array
            maxItems: 100
          - type: 'null'
          description: Replaces all tags.
        archived:
          anyOf:
          - type: boolean
          - type: 'null'
          description: An archived entry leaves the lists and takes no new versions. Its references 
            still work.
      additionalProperties: false
      type: object
      description: What to change. Fields left out stay as they are.
      examples:
      - description: The order database
        tags:
        - team-orders
    ExpectedThroughput:
      properties:
        name:
          type: string
        expected_throughput:
          type: number
          description: In the long run.
          format: double
        full_throughput:
          type: number
          description: With every server up.
          format: double
      type: object
      required:
      - name
      - expected_throughput
      - full_throughput
      description: One class's requests served per second.
    Failure:
      properties:
        code:
          type: string
          description: Stable, for programs. More may be added.
        detail:
          type: string
          description: The cause and the mend, for people.
      type: object
      required:
      - code
      - detail
      description: Why a job or a scenario has no result.
    FailureState:
      properties:
        stations:
          items:
            $ref: '#/components/schemas/ServersDown'
          type: array
          description: The stations that have a server down.
        probability:
          type: number
          description: The share of the time spent in it.
          format: double
        objectives_met:
          type: boolean
        limited_by:
          items:
            $ref: '#/components/schemas/ObjectiveOutcome'
          type: array
          description: What fails in it, the worst first; ten at most.
        throughput:
          type: number
          description: Requests served per second in it, over all classes.
          format: double
        lost_throughput:
          type: number
          description: 'What it takes from the expected throughput: its probability times its shortfall.'
          format: double
        outcome:
          anyOf:
          - type: string
          - type: 'null'
        zones_down:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          description: If any. Their servers are among those down.
      type: object
      required:
      - stations
      - probability
      - objectives_met
      - limited_by
      - throughput
      - lost_throughput
      description: One combination of failed servers.
    FaultTree:
      properties:
        parameters:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Named factors for its rates and times, which `set_parameter` changes.
        components:
          items:
            $ref: '#/components/schemas/Component'
          type: array
          maxItems: 10000
          minItems: 1
        kind:
          type: string
          const: fault_tree
        gates:
          items:
            $ref: '#/components/schemas/Gate'
          type: array
          maxItems: 20000
        top:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: The gate that stands for the system being down.
      additionalProperties: false
      type: object
      required:
      - components
      - kind
      - gates
      - top
      description: Which failures bring the system down, as gates over the components' failures.
      examples:
      - components:
        - mttf: 2592000
          mttr: 14400
          name: a
        - mttf: 2592000
          mttr: 14400
          name: b
        gates:
        - members:
          - a
          - b
          name: outage
          type: and
        kind: fault_tree
        top: outage
    FaultTreeResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        measures:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
          description: If any measure was simulated.
        importance_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: When components and cut sets are weighed. Null is the long run, used if all 
            are repaired.
        components:
          items:
            $ref: '#/components/schemas/ComponentResult'
          type: array
          description: The most critical first.
        minimal_cut_sets:
          anyOf:
          - items:
              $ref: '#/components/schemas/CutSet'
            type: array
          - type: 'null'
          description: The most probable first. A warning says if there are more, or why this is 
            null.
        minimal_cut_set_count:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: How many there are, listed or not. It stops at 1e308.
        kind:
          type: string
          const: fault_tree
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - measures
      - importance_time
      - components
      - minimal_cut_sets
      - minimal_cut_set_count
      - kind
      description: The solution of a fault tree.
    FileOptions:
      properties:
        metric:
          anyOf:
          - type: string
            enum:
            - throughput
            - response_time
            - utilization
            - population
            - think_time
            - response_time_p50
            - response_time_p90
            - response_time_p95
            - response_time_p99
            - response_time_p999
          - type: 'null'
        unit:
          anyOf:
          - type: string
            enum:
            - s
            - ms
            - us
            - ns
            - min
            - per_second
            - per_minute
            - per_hour
            - count
            - counter
            - fraction
            - percent
            - idle_fraction
            - idle_percent
            - busy_servers
            - users
            - core_percent
            - millicores
          - type: 'null'
          description: "Needed unless the header or the cells state it. `count` is requests in the row's
            interval,\nand `counter` a running total of requests or of busy seconds. `core_percent` is
            100 for each\nbusy server."
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class that they belong to.
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The station that they belong to.
        servers:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: "How many servers the station has. `busy_servers`, `core_percent`, `millicores`
            and a\n`counter` of busy seconds are divided by it."
        file:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "The names of the files that this is for; `*` matches anything. If left out, it
            is for the\nfile in the same position. Where several entries are for one file, later fields
            win."
        format:
          anyOf:
          - type: string
            enum:
            - table
            - requests
            - jmeter
            - locust
            - k6
            - sadf
            - sar
            - iostat
            - grafana
            - prometheus
            - nginx
            - apache
            - haproxy
            - envoy
            - aws_elb
            - iis
            - json_lines
            - jmeter_xml
            - gatling
            - steps
            - jmeter_summary
            - locust_stats
            - k6_summary
            - k6_json
            - wrk
            - perfmon
            - docker_stats
            - kubectl_top
            - vmstat
            - pidstat
            - sysstat_json
            - cloudwatch
            - influxdb
          - type: 'null'
          description: "Detected if left out. A `table` has a row for each interval, `requests` for each\n\
            request, and `steps` for each level of load. Any format may be gzipped, and any CSV may be
            an\nxlsx workbook."
        log_format:
          anyOf:
          - type: string
            maxLength: 2000
            minLength: 1
          - type: 'null'
          description: "An access log's layout: nginx's `log_format` or Apache's `LogFormat`, as configured."
        columns:
          anyOf:
          - items:
              $ref: '#/components/schemas/ColumnMapping'
            type: array
            maxItems: 5000
          - type: 'null'
          description: The columns to read. If left out, those whose headers name a metric.
        time_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        class_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The column that names each row's class.
        station_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The column that names each row's station.
        series_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: In a long table, the column that says what `value_column` holds in each row.
        value_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        success_column:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: In a log of requests, the column with true or false, or with an HTTP status.
        only:
          anyOf:
          - items:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
          description: Keep only the classes and stations with these names in the file; `*` matches 
            anything.
        where:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 20
            additionalProperties:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Keep only a table's rows that have these texts in these columns; `*` matches 
            anything.
        rename:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "From names in the file to class and station names; `*` matches anything. Requests
            that get\nthe same name become one class."
        max_routes:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            lt: 1000
            format: int64
          - type: 'null'
          description: "How many routes of a log stay classes of their own, however rare. The others become
            the\nclass `other`. If left out, up to 50 that are not rare."
        population:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: The users of a load test whose summary does not state them.
        keep_failed:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Count failed requests like the others.
        stamp:
          anyOf:
          - type: string
            enum:
            - start
            - end
          - type: 'null'
          description: "Which end of its interval or request a row's time marks: `end`, but `start` for
            JMeter."
        interval:
          anyOf:
          - type: number
            maximum: 31536000.0
            minimum: 0.001
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The seconds that a row covers. If left out, the usual distance between rows.
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The zone of times that state none.
        time_unit:
          anyOf:
          - type: string
            enum:
            - s
            - ms
            - us
            - ns
            - spreadsheet_days
          - type: 'null'
          description: For times that are plain numbers. Needed only if they are no dates since 
            1990.
        time_format:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: A strftime pattern like `%Y%m%d-%H%M%S`, for times that are not recognised.
        time_shift:
          anyOf:
          - type: number
            maximum: 4000000000.0
            minimum: -4000000000.0
            format: double
          - type: 'null'
          description: "Seconds to add to every time, for a clock that was wrong or that counts from 0.
            For a file\nwithout times, when it began, in seconds since 1970."
        date_order:
          anyOf:
          - type: string
            enum:
            - dmy
            - mdy
            - ymd
          - type: 'null'
          description: The order of day, month and year, for dates like 01/02/24.
        decimal:
          anyOf:
          - type: string
            enum:
            - point
            - comma
          - type: 'null'
          description: The decimal mark, for numbers like 1,234.
        encoding:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: For text that is neither UTF-8 nor UTF-16, like `windows-1252`.
        sheet:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The sheet to read, in a workbook with several.
      additionalProperties: false
      type: object
      description: How to read a file. Its `metric`, `unit`, `class` and `station` hold for all its 
        columns.
    FilePreview:
      properties:
        name:
          type: string
        format:
          anyOf:
          - type: string
          - type: 'null'
          description: Null if it cannot be read.
        rows:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
        code:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If it cannot be read: the code of the refusal that an import would get.'
        detail:
          anyOf:
          - type: string
          - type: 'null'
        columns:
          items:
            $ref: '#/components/schemas/ColumnPreview'
          type: array
          description: Empty for a tool's own format, and for what is no table.
        mapping:
          additionalProperties: true
          type: object
          description: File options. If it can be read, they spell out how; if not, they are a 
            guess.
      type: object
      required:
      - name
      - format
      - rows
      - code
      - detail
      - columns
      - mapping
      description: What one file holds, and whether it can be read with these options.
    FileRead:
      properties:
        name:
          type: string
        format:
          type: string
        rows:
          type: integer
          description: The rows or samples that it has.
          format: int64
        start:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        end:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        time_zone:
          anyOf:
          - type: string
          - type: 'null'
          description: The zone in which its times were read. Null if they state their own.
        series:
          items:
            $ref: '#/components/schemas/SeriesRead'
          type: array
      type: object
      required:
      - name
      - format
      - rows
      - start
      - end
      - time_zone
      - series
      description: How one file was understood.
    Firing:
      properties:
        id:
          type: integer
          format: int64
        due_at:
          type: string
          format: date-time
          description: When it was due, or asked for.
        trigger:
          type: string
          description: '`cron`; `catch_up` if it stands for several due times that were missed; or `manual`.'
        status:
          type: string
          enum:
          - running
          - succeeded
          - failed
          - cancelled
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If it succeeded: that of its last job.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if that job has objectives: `met`, `missed` or `uncertain`.'
        jobs:
          items:
            type: string
          type: array
          description: The addresses of the jobs that it has submitted so far, in order.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        created_at:
          type: string
          format: date-time
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
      type: object
      required:
      - id
      - due_at
      - trigger
      - status
      - verdict
      - outcome
      - jobs
      - error
      - warnings
      - created_at
      - finished_at
      description: One run of a schedule.
    FiringPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Firing'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Firings, newest first.
    Forecast:
      properties:
        shape:
          type: string
          description: '`compound` or `linear`; or `forecast`.'
        method:
          anyOf:
          - type: string
          - type: 'null'
          description: 'For a forecast: its method.'
        rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Growth in one period, as a share of the load at `start`. Null if that load is
            0.
        per:
          type: string
        start:
          type: string
          format: date-time
          description: The growth's `start`, or the middle of the last window that a trend was 
            fitted to.
        seconds_left:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: From `start` to `runs_out_at`.
        fitted_to:
          anyOf:
          - type: string
          - type: 'null'
          description: 'For a trend: `population` or `throughput`, summed over the classes that grow.'
        points:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: 'For a trend: how many windows, or daily peaks, it was fitted to.'
        r_squared:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For a trend: the share of their variation that it explains.'
        earliest:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: "For a trend: the date at the fast end of the 95% interval of its slope. For a
            forecast:\nwhen the top of its 90% band reaches the limit."
        latest:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: The date at the slow end. Null if the load may not be growing at all.
      type: object
      required:
      - shape
      - rate
      - per
      - start
      - seconds_left
      description: The growth behind `runs_out_at`.
    ForecastJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: forecast
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/ForecastResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    ForecastPoint:
      properties:
        start:
          type: string
          format: date-time
        class:
          type: string
        throughput:
          type: number
          format: double
        low:
          type: number
          description: With `high`, a band that should hold 90% of what is then measured.
          format: double
        high:
          type: number
          format: double
      type: object
      required:
      - start
      - class
      - throughput
      - low
      - high
      description: One class's mean throughput in one step.
    ForecastRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          description: The stored workload whose windows are continued.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        horizon:
          type: number
          maximum: 315619200.0
          minimum: 1.0
          description: Seconds from the end of the workload's last window.
          format: double
        step:
          anyOf:
          - type: number
            maximum: 315619200.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: 'The seconds that each point covers. If left out: as the windows follow each other.'
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "On whose clocks days and weeks repeat. If left out: the workload's, or else UTC."
      additionalProperties: false
      type: object
      required:
      - workload
      - horizon
      description: Forecast the throughput of each class that a workload measures.
      examples:
      - horizon: 604800
        step: 3600
        workload: shop
    ForecastResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: That of the class with the most requests. `classes` has each one's.
        backtest_error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The classes' errors, weighted by their requests.
        step:
          type: number
          format: double
        time_zone:
          type: string
        classes:
          items:
            $ref: '#/components/schemas/ClassForecast'
          type: array
        points:
          items:
            $ref: '#/components/schemas/ForecastPoint'
          type: array
          description: In order of time, from the end of the last window.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - method
      - backtest_error
      - step
      - time_zone
      - classes
      - points
      - warnings
      description: The throughput to expect, with a 90% band.
    Gate:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        type:
          type: string
          enum:
          - and
          - or
          - k_of_n
          - not
          - xor
          - inhibit
          - priority_and
          description: '`inhibit` takes an event and its condition; `priority_and` needs all to fail in
            order.'
        members:
          items:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: array
          maxItems: 10000
          minItems: 1
          description: Components, or others of its own sort, by name. Each may be a member of 
            several.
        k:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: 'For `k_of_n`: how many members must have failed.'
      additionalProperties: false
      type: object
      required:
      - name
      - type
      - members
      description: An event that follows from the failure of its members.
    GraphClass:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        population:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: The users of a closed class. Each thinks, sends a request and waits for its 
            end.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: A user's seconds between the end of one request and the next; 0 if left out.
        arrival_rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The requests per second of an open class.
        calls:
          items:
            $ref: '#/components/schemas/CallStep'
          type: array
          maxItems: 50000
          minItems: 1
          description: Made in order.
      additionalProperties: false
      type: object
      required:
      - name
      - calls
      description: 'A kind of request: its load, and the calls that one request makes.'
    GraphClassResult:
      properties:
        name:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Requests served per second.
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean seconds from a request's start to its end, without think time.
        asymptotic_bounds:
          anyOf:
          - $ref: '#/components/schemas/Bounds'
          - type: 'null'
          description: For a closed class with users, in a product-form model.
        balanced_job_bounds:
          anyOf:
          - $ref: '#/components/schemas/Bounds'
          - type: 'null'
          description: Tighter bounds, for the only closed class, if it visits single servers and 
            delays only.
        knee_population:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For the only closed class: the users at which its asymptotes meet, and queues
            take off.'
        throughput_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Of a calibrated model: with `throughput_high`, a range for 90% of real outcomes.'
        throughput_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a `response_time_low` where the range reaches an overload.
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p50:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p50_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p90:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p90_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p95:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p95_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p99:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p99_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p999:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_p999_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        waiting_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The part of the response time that is not service: what an idle system would save.'
        waiting_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        wait_probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of served requests that wait at all. It comes as percentiles do.
        wait_probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        service_levels:
          anyOf:
          - items:
              $ref: '#/components/schemas/ServiceLevel'
            type: array
          - type: 'null'
          description: For each of `waits_within`, and each objective on `service_level`.
        goodput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Requests that succeed, per second.
        error_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of requests that fail, after any retries.
        goodput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        error_rate_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - name
      - throughput
      - response_time
      - goodput
      - error_rate
      description: How one class fares. `throughput` counts failed requests too; the times leave 
        them out.
    Growth:
      properties:
        rate:
          anyOf:
          - type: number
            maximum: 1000000.0
            exclusiveMinimum: -1.0
            format: double
          - type: 'null'
          description: 'The share by which the load grows in one period: 0.05 is 5%.'
        trend:
          type: boolean
          description: "Instead of `rate`: fit the growth to the windows of the request's `workload`.
            Default: `false`."
        forecast:
          type: boolean
          description: "Instead of either: follow those windows' forecast, with its seasons and its band.
            Default: `false`."
        per:
          anyOf:
          - type: string
            enum:
            - day
            - week
            - month
            - year
          - type: 'null'
          description: "The period of `rate`. A year has 365.25 days, and a month is a twelfth of it.
            A trend is\nreported per month if this is left out."
        shape:
          anyOf:
          - type: string
            enum:
            - compound
            - linear
          - type: 'null'
          description: "By the same share or the same amount in each period. If left out: compound for
            a `rate`,\nand for a trend whichever fits better."
        start:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: "For a `rate`: when the load is the base load. Now, if left out; but in a report,
            the end of\nthe measurements that gave that load."
      additionalProperties: false
      type: object
      description: A growth `rate`, or the `trend` or the `forecast` of the workload's measurements.
      examples:
      - per: month
        rate: 0.05
    GrowthPoint:
      properties:
        at:
          type: string
          format: date-time
        load_factor:
          type: number
          format: double
        low:
          type: number
          description: 'With `high`: the band of a trend or a forecast. A rate has none, so both equal
            the load.'
          format: double
        high:
          type: number
          format: double
      type: object
      required:
      - at
      - load_factor
      - low
      - high
      description: The highest load up to a date, as a multiple of today's.
    HeadroomJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: headroom
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/HeadroomResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    HeadroomRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: The limits that the load must keep to.
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class whose load varies. If left out, all grow together, as by 
            `scale_load`.
        growth:
          anyOf:
          - $ref: '#/components/schemas/Growth'
          - type: 'null'
          description: Gives the date on which the headroom runs out.
        stop_at_first_miss:
          type: boolean
          description: 'Where the objectives fail above the base load and then hold again: stop at the
            failure. Default: `false`.'
      additionalProperties: false
      type: object
      required:
      - objectives
      description: Find the largest load that meets the objectives.
      examples:
      - class: query
        growth:
          per: month
          rate: 0.05
        model: orders-db
        objectives:
        - class: update
          max: 5
          metric: response_time
    HeadroomResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        feasible:
          type: boolean
          description: Whether any load above 0 meets them.
        unbounded:
          type: boolean
          description: True if they hold at the largest load that can be asked for.
        objectives_met:
          type: boolean
          description: Whether the base load meets them.
        load_factor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The load found over the base load. Null if there is none, or the base load is
            0.
        load_factor_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With `load_factor_high`, if the figures are not exact: where the true factor may
            lie.'
        load_factor_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a `load_factor_low` if no upper end was found.
        headroom:
          type: number
          description: "The unused share of the load found: 1 - 1 / load_factor. It is 1 if `unbounded`
            or the base\nload is 0, and -1 if not `feasible`."
          format: double
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          description: Every class's load at the limit, as in a workload. Empty if there is no 
            limit.
        limited_by:
          items:
            $ref: '#/components/schemas/ObjectiveOutcome'
          type: array
          description: 'What fails just beyond the limit, the worst first. If not `feasible`: at the nearest
            miss.'
        reason:
          type: string
          description: The same in words.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'With `growth`: when the load reaches the limit. Null if it never does.'
        forecast:
          anyOf:
          - $ref: '#/components/schemas/Forecast'
          - type: 'null'
        solution:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
          description: At the limit.
        baseline:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          - $ref: '#/components/schemas/ServiceGraphResult'
          description: At the base load.
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/NetworkResult'
              service_graph: '#/components/schemas/ServiceGraphResult'
      type: object
      required:
      - exact
      - warnings
      - feasible
      - unbounded
      - objectives_met
      - load_factor
      - headroom
      - classes
      - limited_by
      - reason
      - runs_out_at
      - forecast
      - solution
      - baseline
      description: The largest load that meets the objectives, and what gives way beyond it.
    Health:
      properties:
        status:
          type: string
        version:
          type: string
          description: The version of Queuecast.
      type: object
      required:
      - status
      - version
      description: A good answer to a probe.
    HistoryPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/HistoryRow'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Numbers, oldest first.
    HistoryRow:
      properties:
        timestamp:
          type: string
          format: date-time
          description: When the firing was due.
        kind:
          type: string
          description: The kind of job that gave the number.
        scenario:
          anyOf:
          - type: string
          - type: 'null'
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
          description: A state, place or transition.
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        metric:
          type: string
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The 95% half-width, if it was simulated.
        model:
          anyOf:
          - type: string
          - type: 'null'
        workload:
          anyOf:
          - type: string
          - type: 'null'
        job_id:
          type: string
      type: object
      required:
      - timestamp
      - kind
      - scenario
      - class
      - station
      - element
      - time
      - metric
      - value
      - margin
      - model
      - workload
      - job_id
      description: One number from one firing. Null stands for what does not apply.
    Host:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        cores:
          type: number
          maximum: 100000.0
          minimum: 0.001
          description: "May be a fraction, as a container's limit is. One burst never uses more than one
            core. Default: `1.0`."
          format: double
        discipline:
          type: string
          enum:
          - ps
          - fcfs
          description: '`ps` shares the cores among all bursts; `fcfs` runs each to its end, in order
            of arrival. Default: `"ps"`.'
        per_replica:
          anyOf:
          - type: boolean
          - type: 'null'
          description: "Whether each replica has a copy of this host, with `cores` of its own. If left
            out: yes\nwhere it runs one service only, and no where several share it."
        background_utilization:
          anyOf:
          - type: number
            maximum: 0.95
            minimum: 0.0
            format: double
          - type: 'null'
          description: The share of its cores that other work takes. Requests have only the rest.
      additionalProperties: false
      type: object
      required:
      - name
      description: A machine or a container, whose cores run the CPU bursts of its services.
    HostResult:
      properties:
        name:
          type: string
        copies:
          type: integer
          description: 1, or the replicas of its service if each has a copy.
          format: int64
        utilization:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The used share of its cores. Over 1 only under overload.
        queue_length:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean bursts present, those running included.
        utilization_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        queue_length_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - name
      - copies
      - utilization
      - queue_length
      description: How busy a host is, over all its copies.
    ImportForm:
      properties:
        files:
          items:
            type: string
            format: binary
            contentMediaType: application/octet-stream
          type: array
          description: One or more, which are joined on time.
        options:
          $ref: '#/components/schemas/ImportOptions'
          description: As JSON.
      additionalProperties: false
      type: object
      required:
      - files
      description: Files of measurements, and how to read them.
    ImportOptions:
      properties:
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
          description: What changed, and why.
        expected_version:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: 'The latest version that the caller knows, 0 for none. If another is the latest:
            409.'
        files:
          anyOf:
          - items:
              $ref: '#/components/schemas/FileOptions'
            type: array
            maxItems: 200
          - type: 'null'
        window:
          anyOf:
          - type: number
            maximum: 31536000.0
            minimum: 0.001
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The seconds in a window. If left out, chosen to suit the files.
        warm_up:
          anyOf:
          - type: number
            maximum: 31536000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Seconds to leave out after the load begins.
        cool_down:
          anyOf:
          - type: number
            maximum: 31536000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: Seconds to leave out before it ends.
        start:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Leave out what was measured before this.
        end:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Leave out what was measured after this.
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The zone of times that state none, in all files.
        spec:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: 'The load to store. If left out: none, or with `append` that of the latest version.'
        append:
          type: boolean
          description: "Keep the latest version's windows, and add these. Those it already has are skipped.
            Default: `false`."
        dry_run:
          type: boolean
          description: 'Say what was understood, and store nothing. Default: `false`.'
      additionalProperties: false
      type: object
      description: How to make a workload version from files.
      examples:
      - files:
        - file: cpu.csv
          metric: utilization
          station: cpu
          unit: percent
        warm_up: 60
        window: 30
    ImportPreview:
      properties:
        files:
          items:
            $ref: '#/components/schemas/FilePreview'
          type: array
      type: object
      required:
      - files
      description: Each file by itself.
    ImportReport:
      properties:
        saved_as:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that holds them, like `checkout@3`. Null in a dry run.
        window_count:
          type: integer
          format: int64
        window_length:
          type: number
          description: The usual length of a window, in seconds.
          format: double
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
        classes:
          items:
            $ref: '#/components/schemas/ClassSummary'
          type: array
        stations:
          items:
            $ref: '#/components/schemas/StationSummary'
          type: array
        suggested_load:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: The load that was measured, if it was steady or open. It is not stored.
        dropped:
          items:
            $ref: '#/components/schemas/Dropped'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        files:
          items:
            $ref: '#/components/schemas/FileRead'
          type: array
        first_windows:
          items:
            $ref: '#/components/schemas/Window'
          type: array
          description: Up to ten, to check by eye.
      type: object
      required:
      - saved_as
      - window_count
      - window_length
      - start
      - end
      - classes
      - stations
      - suggested_load
      - dropped
      - warnings
      - files
      - first_windows
      description: What came of an import.
    InputFault:
      description: One thing that is wrong with the input.
      properties:
        pointer:
          description: A JSON pointer into the body, or the name of a parameter after a slash.
          type: string
        detail:
          type: string
      required:
      - pointer
      - detail
      type: object
    IssuedKey:
      properties:
        name:
          type: string
        scope:
          type: string
          enum:
          - read
          - write
          - admin
        created_at:
          type: string
          format: date-time
        revoked_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        secret:
          type: string
          description: 'Send it as `Authorization: Bearer ...`. Only its hash is kept, so it is shown
            this once.'
      type: object
      required:
      - name
      - scope
      - created_at
      - revoked_at
      - secret
      description: A new API key.
    JmvaImport:
      properties:
        spec:
          $ref: '#/components/schemas/Network'
          description: 'The model: store it as a version, or give it to a run or a what-if.'
        sweep:
          anyOf:
          - $ref: '#/components/schemas/Sweep'
          - type: 'null'
          description: The file's what-if analysis, as a what-if's `sweep`. Null if it has none to 
            use.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: What was left out, and where results will differ from JMVA's.
      type: object
      required:
      - spec
      - sweep
      - warnings
      description: A JMVA file as Queuecast's documents. Nothing has been stored.
    JobPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/JobSummary'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Jobs, newest first unless they were sorted.
    JobSummary:
      properties:
        id:
          type: string
        kind:
          type: string
          description: '`run`, `whatif` and so on. More may be added.'
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      description: A job without its request and result.
    JointProbability:
      properties:
        at_least:
          additionalProperties:
            type: integer
            format: int64
          type: object
        probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - at_least
      - probability
      description: The probability that several stations hold at least so many jobs at once.
    KeptWarning:
      properties:
        code:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        detail:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
      additionalProperties: false
      type: object
      required:
      - code
      - detail
      description: A calibration's warning, which every answer from the model repeats.
    Key:
      properties:
        name:
          type: string
        scope:
          type: string
          enum:
          - read
          - write
          - admin
        created_at:
          type: string
          format: date-time
        revoked_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
      type: object
      required:
      - name
      - scope
      - created_at
      - revoked_at
      description: An API key, without its secret.
    KeyPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Key'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: API keys, by name.
    LimitCurve:
      properties:
        metric:
          type: string
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        limit:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        points:
          items:
            $ref: '#/components/schemas/LoadPoint'
          type: array
      type: object
      required:
      - metric
      - class
      - station
      - element
      - time
      - limit
      - points
      description: The figure that gives way first, against the load.
    LoadCurve:
      properties:
        over:
          type: string
          description: 'What `load` is: `population` or `arrival_rate`.'
        think_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Of the users. A level that had another is shown at the users that offer the 
            same load.
        measured:
          items:
            $ref: '#/components/schemas/MeasuredLevel'
          type: array
        predicted:
          items:
            $ref: '#/components/schemas/PredictedPoint'
          type: array
      type: object
      required:
      - over
      - think_time
      - measured
      - predicted
      description: 'For charts: what was measured, and what the model predicts around and beyond it.'
    LoadPoint:
      properties:
        load_factor:
          type: number
          format: double
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null under overload.
        low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With `high`, if the value is not exact: where the truth may lie.'
        high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a `low` where the range reaches an overload.
      type: object
      required:
      - load_factor
      - value
      description: A figure at one multiple of today's load.
    LoadUsed:
      properties:
        basis:
          type: string
          description: '`peak`, `mean` or `stated`; in a replay, `windows` or `forecast`.'
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          description: "Each class's load, after any changes. In a replay: the mean of its windows, before
            them."
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The version whose windows gave the load, or with which a stated load was 
            compared.
        percentile:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: If the hour at a percentile was asked for, instead of the busiest.
        busy_hour:
          anyOf:
          - $ref: '#/components/schemas/BusyHour'
          - type: 'null'
        share_of_peak:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: What this load asks of the bottleneck, over what the busiest measured hour 
            does.
      type: object
      required:
      - basis
      - classes
      description: The load that a result is for.
    MarkingCondition:
      properties:
        place:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        places:
          anyOf:
          - items:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: array
            maxItems: 2000
            minItems: 1
          - type: 'null'
          description: 'Instead of `place`: several, whose tokens are added up.'
        min:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
        max:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
        all:
          anyOf:
          - items:
              $ref: '#/components/schemas/MarkingCondition'
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
        any:
          anyOf:
          - items:
              $ref: '#/components/schemas/MarkingCondition'
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
      additionalProperties: false
      type: object
      description: 'A test of a marking: a range for the tokens in some places, or `all` or `any` of others.'
    MarkingReward:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        value:
          type: number
          description: 'Default: `1`.'
          format: double
        per_token:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: 'A place: `value` is earned for each token in it.'
        when:
          anyOf:
          - $ref: '#/components/schemas/MarkingCondition'
          - type: 'null'
          description: The markings in which it is earned; all if left out.
      additionalProperties: false
      type: object
      required:
      - name
      description: What is earned per second in some markings. Entries with the same name add up.
    MarkovChain:
      properties:
        parameters:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Named factors for its rates and times, which `set_parameter` changes.
        kind:
          type: string
          const: markov_chain
        time:
          type: string
          enum:
          - continuous
          - discrete
          - semi_markov
          description: "In discrete time, all times count steps. `semi_markov` is continuous time in which
            moves may\nhave a `delay` of any distribution."
        states:
          items:
            $ref: '#/components/schemas/ChainState'
          type: array
          maxItems: 200000
          minItems: 1
        transitions:
          items:
            $ref: '#/components/schemas/ChainTransition'
          type: array
          maxItems: 2000000
        initial:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              maximum: 1.0
              minimum: 0.0
              format: double
          - type: 'null'
          description: State to probability at time 0. Needed for whatever depends on the start.
      additionalProperties: false
      type: object
      required:
      - kind
      - time
      - states
      - transitions
      description: A system as states, and the rates or probabilities of moving between them.
      examples:
      - initial:
          working: 1
        kind: markov_chain
        states:
        - name: working
          up: true
        - name: broken
          up: false
        time: continuous
        transitions:
        - from: working
          rate: 0.001
          to: broken
        - from: broken
          rate: 0.1
          to: working
    MarkovChainResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        measures:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
          description: If any measure was simulated.
        error_bound:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If solved by iteration: a proven limit on the relative error of long-run probabilities.'
        in_steps:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'True in discrete time: times count steps, and throughputs are per step.'
        kind:
          type: string
          const: markov_chain
        states:
          items:
            $ref: '#/components/schemas/StateResult'
          type: array
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - measures
      - error_bound
      - kind
      - states
      description: The solution of a Markov chain.
    Measure:
      properties:
        name:
          type: string
          description: Such as `availability`, `reliability` or `mttf`, or a reward's name. More may
            be added.
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: One of the request's `times`, or null for the long run.
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null where it is infinite or has no meaning; a warning then says why.
        margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: If simulated, the half-width of its interval; if approximated, its error 
            estimate.
        with_repairs:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'For the first failure of a system of components: whether repairs before it are
            counted.'
      type: object
      required:
      - name
      - time
      - value
      description: One figure for the whole system.
    MeasuredClass:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        least_throughput:
          type: number
          minimum: 0.0
          format: double
        most_throughput:
          type: number
          minimum: 0.0
          format: double
        mean_throughput:
          type: number
          minimum: 0.0
          format: double
        least_response_time:
          type: number
          minimum: 0.0
          format: double
        least_offered:
          type: number
          minimum: 0.0
          description: Requests a second that its users would have sent if none waited, or that 
            arrived.
          format: double
        most_offered:
          type: number
          minimum: 0.0
          format: double
        demand_spread:
          type: number
          maximum: 10.0
          minimum: 0.0
          description: "How far off its share of a station's work may be, relatively. It counts in other
            mixes. Default: `0.0`."
          format: double
        time_spread:
          type: number
          maximum: 10.0
          minimum: 0.0
          description: 'How far off its response time may be at any load, beyond what all classes share.
            Default: `0.0`.'
          format: double
      additionalProperties: false
      type: object
      required:
      - name
      - least_throughput
      - most_throughput
      - mean_throughput
      - least_response_time
      - least_offered
      - most_offered
      description: The loads under which a class was measured.
    MeasuredLevel:
      properties:
        load:
          type: number
          format: double
        throughput:
          type: number
          format: double
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - load
      - throughput
      - response_time
      description: The mean of the windows at one level of load.
    MeasuredPoint:
      properties:
        population:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: Left out where the load was open.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
        throughput:
          type: number
          minimum: 0.0
          format: double
        response_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - throughput
      description: One level of load, over all measured classes together.
    MeasuredStation:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        servers:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
        refitted:
          type: boolean
          description: 'Whether the next calibration replaces its bends and demands, whatever they are.
            Default: `false`.'
        bad_end:
          $ref: '#/components/schemas/StationAtEnd'
          description: 'Default: `{"demand_factor": 1.0, "without_limit": false}`.'
        good_end:
          $ref: '#/components/schemas/StationAtEnd'
          description: 'Default: `{"demand_factor": 1.0, "without_limit": false}`.'
      additionalProperties: false
      type: object
      required:
      - name
      description: A station as it was measured.
    MissedStretch:
      properties:
        start:
          type: string
          format: date-time
        duration:
          type: number
          format: double
        requests:
          type: number
          format: double
        worst:
          $ref: '#/components/schemas/ObjectiveOutcome'
          description: The furthest that any figure is beyond its limit.
        worst_at:
          type: string
          format: date-time
      type: object
      required:
      - start
      - duration
      - requests
      - worst
      - worst_at
      description: Windows in a row that miss the objectives.
    ModelCheck:
      properties:
        workload:
          type: string
        valid:
          type: boolean
        independent:
          type: boolean
          description: False if the model was calibrated on these same windows.
        window_count:
          type: integer
          format: int64
        from:
          type: string
          format: date-time
        to:
          type: string
          format: date-time
        checks:
          items:
            $ref: '#/components/schemas/ValidationCheck'
          type: array
          description: The furthest off first, for its tolerance.
      type: object
      required:
      - workload
      - valid
      - independent
      - window_count
      - from
      - to
      - checks
      description: The model beside the newest measurements.
    ModelVersion:
      properties:
        name:
          type: string
        version:
          type: integer
          format: int64
        message:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
          format: date-time
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that stored it.
        spec:
          oneOf:
          - $ref: '#/components/schemas/Network'
          - $ref: '#/components/schemas/ServiceGraph'
          - $ref: '#/components/schemas/MarkovChain'
          - $ref: '#/components/schemas/PetriNet'
          - $ref: '#/components/schemas/BlockDiagram'
          - $ref: '#/components/schemas/FaultTree'
          - $ref: '#/components/schemas/ReliabilityGraph'
          discriminator:
            propertyName: kind
            mapping:
              block_diagram: '#/components/schemas/BlockDiagram'
              fault_tree: '#/components/schemas/FaultTree'
              markov_chain: '#/components/schemas/MarkovChain'
              petri_net: '#/components/schemas/PetriNet'
              queueing_network: '#/components/schemas/Network'
              reliability_graph: '#/components/schemas/ReliabilityGraph'
              service_graph: '#/components/schemas/ServiceGraph'
        calibrated_from:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version to which its demands were fitted, if a calibration saved
            it.
      type: object
      required:
      - name
      - version
      - message
      - created_at
      - created_by
      - spec
      - calibrated_from
      description: One version of a model. It never changes.
    ModelVersionPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ModelVersion'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Versions of a model, newest first.
    MoveDemand:
      properties:
        op:
          type: string
          const: move_demand
        from:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        to:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Every class if left out.
        fraction:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: 'Default: `1.0`.'
          format: double
      additionalProperties: false
      type: object
      required:
      - op
      - from
      - to
      description: Move work from one station to another of the same speed.
      examples:
      - class: query
        from: disk1
        op: move_demand
        to: disk2
    MoveService:
      properties:
        op:
          type: string
          const: move_service
        service:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        host:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
      additionalProperties: false
      type: object
      required:
      - op
      - service
      - host
      description: Run a service on another of the model's hosts.
    NeededFact:
      properties:
        service:
          anyOf:
          - type: string
          - type: 'null'
        option:
          type: string
          description: Its name among a service's facts, or among the options if `service` is null.
        suggested:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        detail:
          type: string
      type: object
      required:
      - service
      - option
      - suggested
      - detail
      description: A number that the user should supply.
    NetTransition:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'For a timed transition: firings per second by one server. At 0 it is never enabled.'
        rate_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `rate`.
        weight:
          anyOf:
          - type: number
            maximum: 1.0e+50
            minimum: 1.0e-50
            format: double
          - type: 'null'
          description: 'Instead of `rate`, for an immediate transition: its odds against the others enabled.'
        delay:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Instead of `rate`: the mean seconds, or the steps, that it must stay enabled to
            fire.'
        delay_parameter:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The parameter that multiplies `delay`.
        distribution:
          anyOf:
          - $ref: '#/components/schemas/Distribution'
          - type: 'null'
          description: How `delay` varies. If left out, it is fixed.
        probability:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Instead of `rate`, in discrete time: the chance that one server fires in a step.'
        inputs:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: integer
              maximum: 1000000000
              minimum: 1
              format: int64
          - type: 'null'
          description: Place to the tokens that it needs and takes.
        outputs:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: integer
              maximum: 1000000000
              minimum: 1
              format: int64
          - type: 'null'
          description: Place to the tokens that it adds.
        inhibitors:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: integer
              maximum: 1000000000
              minimum: 1
              format: int64
          - type: 'null'
          description: Place to the number of tokens from which upward it is blocked.
        priority:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: 'Only the highest enabled may fire. Any immediate transition comes before any timed
            one. Default: `0`.'
          format: int64
        servers:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: How many timed firings can be under way at once, tokens permitting; 1 if left
            out.
      additionalProperties: false
      type: object
      required:
      - name
      description: An event that takes tokens from some places and puts tokens in others.
    Network:
      properties:
        kind:
          type: string
          const: queueing_network
        stations:
          items:
            $ref: '#/components/schemas/Station'
          type: array
          maxItems: 2000
          minItems: 1
        classes:
          items:
            $ref: '#/components/schemas/WorkClass'
          type: array
          maxItems: 1000
          minItems: 1
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          description: What a calibration measured, from which the model's answers get their ranges.
      additionalProperties: false
      type: object
      required:
      - kind
      - stations
      - classes
      description: A system as stations and classes. Load and demands may be left for later.
      examples:
      - classes:
        - demands:
            cpu: 0.105
            disk1: 0.18
          name: query
          population: 3
        - demands:
            cpu: 0.375
            disk1: 0.48
            disk2: 0.24
          name: update
          population: 1
        kind: queueing_network
        stations:
        - name: cpu
        - name: disk1
        - name: disk2
    NetworkResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        kind:
          type: string
          const: queueing_network
        cost:
          type: number
          description: K * R * prod(1 + N_r), the work of an exact solve. It stops at 1e308.
          format: double
        exact_threshold:
          type: number
          format: double
        stable:
          type: boolean
          description: False if open work arrives faster than a station can serve it.
        converged:
          type: boolean
        iterations:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
        error_estimate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If approximate: the relative error that class throughputs and response times should
            keep.'
        waiting_error_estimate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Beyond product form: the relative error that the waits at single stations should
            keep.'
        throughput_error_estimate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The same for throughputs and utilizations, where they are known better.
        log_normalizing_constant:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'From convolution or contour, for a closed model: the natural logarithm of G, in
            seconds.'
        error_bound:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'From contour: a limit on the relative error of its means. It is `exact` under
            1e-7.'
        bottleneck:
          anyOf:
          - type: string
          - type: 'null'
          description: The station with the highest utilization, or saturation.
        classes:
          items:
            $ref: '#/components/schemas/ClassResult'
          type: array
        stations:
          items:
            $ref: '#/components/schemas/StationResult'
          type: array
        station_classes:
          items:
            $ref: '#/components/schemas/StationClassResult'
          type: array
          description: Every pair of a station and a class, visited or not.
        joint:
          anyOf:
          - items:
              $ref: '#/components/schemas/JointProbability'
            type: array
          - type: 'null'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - kind
      - cost
      - exact_threshold
      - stable
      - converged
      - iterations
      - error_estimate
      - bottleneck
      - classes
      - stations
      - station_classes
      description: The solution of a queueing network.
    NewKey:
      properties:
        name:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          description: Recorded on the versions and jobs that the key makes. It is never used again.
        scope:
          type: string
          enum:
          - read
          - write
          - admin
          description: '`read` may GET; `write` may also store and submit; `admin` may also manage keys.'
      additionalProperties: false
      type: object
      required:
      - name
      - scope
      description: A key to make.
      examples:
      - name: grafana
        scope: read
    NewModelVersion:
      properties:
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
          description: What changed, and why.
        expected_version:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: 'The latest version that the caller knows, 0 for none. If another is the latest:
            409.'
        spec:
          oneOf:
          - $ref: '#/components/schemas/Network'
          - $ref: '#/components/schemas/ServiceGraph'
          - $ref: '#/components/schemas/MarkovChain'
          - $ref: '#/components/schemas/PetriNet'
          - $ref: '#/components/schemas/BlockDiagram'
          - $ref: '#/components/schemas/FaultTree'
          - $ref: '#/components/schemas/ReliabilityGraph'
          discriminator:
            propertyName: kind
            mapping:
              block_diagram: '#/components/schemas/BlockDiagram'
              fault_tree: '#/components/schemas/FaultTree'
              markov_chain: '#/components/schemas/MarkovChain'
              petri_net: '#/components/schemas/PetriNet'
              queueing_network: '#/components/schemas/Network'
              reliability_graph: '#/components/schemas/ReliabilityGraph'
              service_graph: '#/components/schemas/ServiceGraph'
      additionalProperties: false
      type: object
      required:
      - spec
      description: The next version of a model.
      examples:
      - message: As measured in January
        spec:
          classes:
          - demands:
              cpu: 0.105
              disk1: 0.18
            name: query
            population: 3
          - demands:
              cpu: 0.375
              disk1: 0.48
              disk2: 0.24
            name: update
            population: 1
          kind: queueing_network
          stations:
          - name: cpu
          - name: disk1
          - name: disk2
    NewWorkloadVersion:
      properties:
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
          description: What changed, and why.
        expected_version:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: 'The latest version that the caller knows, 0 for none. If another is the latest:
            409.'
        spec:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: 'If left out: no load, or with `append` that of the latest version.'
        measurements:
          anyOf:
          - items:
              $ref: '#/components/schemas/Window'
            type: array
            maxItems: 1000000
          - type: 'null'
        append:
          type: boolean
          description: "Keep the latest version's windows, and add these. Those it already has are skipped.
            Default: `false`."
      additionalProperties: false
      type: object
      description: The next version of a workload.
      examples:
      - spec:
          classes:
          - name: query
            population: 30
            think_time: 5
    NextMeasurement:
      properties:
        load:
          anyOf:
          - items:
              $ref: '#/components/schemas/ClassLoad'
            type: array
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        narrowing:
          type: number
          description: The share of the range's width that it should take away, on average over all 
            loads.
          format: double
        detail:
          type: string
      type: object
      required:
      - load
      - station
      - narrowing
      - detail
      description: "What would narrow the range: a test at some load, or a station's utilization."
    Notice:
      properties:
        code:
          type: string
          description: Stable, for programs. More may be added.
        detail:
          type: string
          description: The cause and the mend, for people.
      type: object
      required:
      - code
      - detail
      description: 'A warning: the answer stands, but there is something to know about it.'
    Notification:
      properties:
        destination:
          type: string
        status:
          type: string
          description: '`pending`, `delivered`, or `failed` once it has been given up.'
        attempts:
          type: integer
          format: int64
        last_error:
          anyOf:
          - type: string
          - type: 'null'
        next_attempt_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        delivered_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        body:
          $ref: '#/components/schemas/NotificationBody'
      type: object
      required:
      - destination
      - status
      - attempts
      - last_error
      - next_attempt_at
      - delivered_at
      - body
      description: One message to one destination, and how its delivery stands.
    NotificationBody:
      properties:
        id:
          type: string
          description: The same in every attempt, and in the header `webhook-id`.
        event:
          type: string
          description: '`outcome_changed`, `running_out`, `failed`, `recovered` or `test`. More may be
            added.'
        schedule:
          type: string
        text:
          type: string
          description: All of it in a sentence or two, for people.
        created_at:
          type: string
          format: date-time
        url:
          anyOf:
          - type: string
          - type: 'null'
          description: The schedule's page, if the operator has set QUEUECAST_PUBLIC_URL.
        job:
          anyOf:
          - type: string
          - type: 'null'
          description: The address of the firing's last job.
        outcome:
          anyOf:
          - type: string
          - type: 'null'
        previous_outcome:
          anyOf:
          - type: string
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
      type: object
      required:
      - id
      - event
      - schedule
      - text
      - created_at
      - url
      - job
      - outcome
      - previous_outcome
      - verdict
      - runs_out_at
      - error
      description: What a generic webhook is sent. Null stands for what does not apply.
    NotificationPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Notification'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Notifications, newest first.
    Objective:
      properties:
        metric:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: Any metric of a result, such as `response_time`, `utilization` or 
            `availability`.
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        element:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: A state, place or transition, in the other kinds of model.
        time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: "For a measure at one of the request's `times`. If left out: the long run, or if
            the\nmeasure has none, each of the times. For a `service_level`: the longest wait that counts."
        max:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        min:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - metric
      description: A limit on a metric. Without a `class` or a `station`, it holds for each one.
      examples:
      - class: update
        max: 2.0
        metric: response_time
    ObjectiveOutcome:
      properties:
        metric:
          type: string
          description: The objective's metric; or `stable` for a station that is overloaded or down.
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        max:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        min:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null where it has no finite value, as under overload. That fails the 
            objective.
        met:
          type: boolean
        margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "If simulated: the value's 95% half-width. `met` goes by the value alone, except
            that a\nvalue of 0 meets no `max` under its margin."
        low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "With `high`, if the value is not exact: where the truth may lie, by the error
            estimate, the\nmargin and any calibrated range."
        high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        within_margin:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If the value is not exact: whether a limit lies between `low` and `high`.'
      type: object
      required:
      - metric
      - class
      - station
      - element
      - time
      - max
      - min
      - value
      - met
      description: One objective at one class or station.
    Operation:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        demand:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          description: "Mean CPU seconds on the service's host. Default: `0.0`."
          format: double
        demand_scv:
          type: number
          maximum: 1000000.0
          minimum: 0.0
          description: "The burst's variance over its squared mean: 0 is constant, 1 exponential. Default:
            `1.0`."
          format: double
        delay:
          type: number
          maximum: 1000000000.0
          minimum: 0.0
          description: 'Mean seconds without the CPU and without a queue, as for a disk or a network.
            Default: `0.0`.'
          format: double
        delay_scv:
          type: number
          maximum: 1000000.0
          minimum: 0.0
          description: 'Default: `1.0`.'
          format: double
        calls:
          items:
            $ref: '#/components/schemas/CallStep'
          type: array
          maxItems: 50000
          description: Made in order.
      additionalProperties: false
      type: object
      required:
      - name
      description: 'What a service does for one call, holding a thread: a CPU burst, a delay, then its
        calls.'
    OperationEstimate:
      properties:
        name:
          type: string
          description: '`service/operation`.'
        host:
          type: string
        demand:
          type: number
          format: double
        low:
          type: number
          description: "With `high`, a 95% interval, if operations that are always called together have
            the\nproportions that the model gave them."
          format: double
        high:
          type: number
          format: double
        delay:
          type: number
          description: What is left of its own time.
          format: double
      type: object
      required:
      - name
      - host
      - demand
      - low
      - high
      - delay
      description: The CPU seconds that one call of a service graph's operation needs.
    OperationResult:
      properties:
        name:
          type: string
          description: '`service/operation`.'
        service:
          type: string
        operation:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Calls worked on per second, those that the caller has given up included.
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean seconds of a call that ran to its end, the wait for a thread included.
        goodput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Calls that succeed while the caller still waits, per second.
        error_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of calls that are rejected, time out, or fail further down.
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        goodput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        error_rate_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - name
      - service
      - operation
      - throughput
      - response_time
      - goodput
      - error_rate
      description: How one operation fares, over all its callers. Each retry counts as a call.
    PerformabilityJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: performability
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/PerformabilityResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    PerformabilityRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: Also give the chance that they hold so many seconds after a start with 
            everything up.
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: The limits that a state must keep to.
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        target_share:
          anyOf:
          - type: number
            exclusiveMaximum: 1.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The share of the time for which they should hold, such as 0.999.
        zones:
          anyOf:
          - items:
              $ref: '#/components/schemas/Zone'
            type: array
            maxItems: 8
          - type: 'null'
          description: Groups of servers that are lost together, beside the servers that fail one by
            one.
        tolerance:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: 'No more states are looked at once those left are no likelier than this. Default:
            `1e-09`.'
          format: double
        max_states:
          type: integer
          maximum: 100000
          minimum: 1
          description: 'The most states to solve one by one for a share. Raising it narrows a sampled
            interval. Default: `5000`.'
          format: int64
      additionalProperties: false
      type: object
      required:
      - objectives
      description: Find the share of the time for which the objectives hold, as servers fail.
      examples:
      - objectives:
        - max: 0.2
          metric: response_time
        spec:
          classes:
          - arrival_rate: 50
            demands:
              web: 0.05
            name: page
          kind: queueing_network
          stations:
          - mttf: 2592000
            mttr: 14400
            name: web
            servers: 4
        target_share: 0.999
    PerformabilityResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        share_met:
          type: number
          description: The best estimate. A state that was not solved does not count as failing.
          format: double
        share_met_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        share_met_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'The ends of its interval: bounds, or if the states were sampled, three standard
            errors.'
        share_missed:
          type: number
          description: The rest of the time. It keeps its digits when tiny.
          format: double
        probability_left_out:
          type: number
          description: 'What is undecided: the most by which either end of the interval differs from `share_met`.'
          format: double
        objectives_met:
          type: boolean
          description: Whether `share_met` reaches `target_share`; without one, whether they hold 
            with all up.
        expected_throughput:
          type: number
          description: Over all classes.
          format: double
        classes:
          items:
            $ref: '#/components/schemas/ExpectedThroughput'
          type: array
        states_solved:
          type: integer
          description: One by one or in batches. A few may settle the share, where the structure 
            does the rest.
          format: int64
        costliest_states:
          items:
            $ref: '#/components/schemas/FailureState'
          type: array
          description: 'Up to 20: those that fail the objectives, likeliest first, then by `lost_throughput`.'
        weakest_stations:
          anyOf:
          - items:
              $ref: '#/components/schemas/WeakStation'
            type: array
          - type: 'null'
          description: Up to 10, the weakest first. Empty if finding them would take too many 
            solves.
        zones:
          anyOf:
          - items:
              $ref: '#/components/schemas/ZoneLoss'
            type: array
          - type: 'null'
        over_time:
          anyOf:
          - items:
              $ref: '#/components/schemas/ShareAtTime'
            type: array
          - type: 'null'
          description: At each of the request's `times`.
        solution:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          - $ref: '#/components/schemas/ServiceGraphResult'
          description: With every server up.
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/NetworkResult'
              service_graph: '#/components/schemas/ServiceGraphResult'
      type: object
      required:
      - exact
      - warnings
      - share_met
      - share_missed
      - probability_left_out
      - objectives_met
      - expected_throughput
      - classes
      - states_solved
      - costliest_states
      - solution
      description: The share of the time for which the objectives hold, and what takes the rest.
    PetriNet:
      properties:
        parameters:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Named factors for its rates and times, which `set_parameter` changes.
        kind:
          type: string
          const: petri_net
        time:
          anyOf:
          - type: string
            enum:
            - continuous
            - discrete
          - type: 'null'
          description: Continuous if left out. In discrete time, all times count steps.
        places:
          items:
            $ref: '#/components/schemas/Place'
          type: array
          maxItems: 2000
          minItems: 1
        transitions:
          items:
            $ref: '#/components/schemas/NetTransition'
          type: array
          maxItems: 10000
          minItems: 1
        up:
          anyOf:
          - $ref: '#/components/schemas/MarkingCondition'
          - type: 'null'
          description: The markings in which the system works, for availability, reliability and 
            MTTF.
        rewards:
          anyOf:
          - items:
              $ref: '#/components/schemas/MarkingReward'
            type: array
            maxItems: 1000
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - kind
      - places
      - transitions
      description: A system as tokens in places, and timed or immediate transitions that move them.
      examples:
      - kind: petri_net
        places:
        - name: working
          tokens: 5
        - name: broken
          tokens: 0
        transitions:
        - inputs:
            working: 1
          name: fail
          outputs:
            broken: 1
          rate: 0.1
          servers: 5
        - inputs:
            broken: 1
          name: repair
          outputs:
            working: 1
          rate: 1
        up:
          min: 3
          place: working
    PetriNetResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        measures:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
          description: If any measure was simulated.
        error_bound:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If solved by iteration: a proven limit on the relative error of long-run probabilities.'
        in_steps:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'True in discrete time: times count steps, and throughputs are per step.'
        kind:
          type: string
          const: petri_net
        tangible_markings:
          type: integer
          description: 'The reachable markings in which time passes: the states of its chain. 0 if simulated.'
          format: int64
        vanishing_markings:
          type: integer
          description: The reachable markings that an immediate transition leaves at once.
          format: int64
        places:
          items:
            $ref: '#/components/schemas/PlaceResult'
          type: array
        transitions:
          items:
            $ref: '#/components/schemas/TransitionResult'
          type: array
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - measures
      - error_bound
      - kind
      - tangible_markings
      - vanishing_markings
      - places
      - transitions
      description: The solution of a Petri net.
    Place:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        tokens:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: 'How many it holds at time 0. Default: `0`.'
          format: int64
      additionalProperties: false
      type: object
      required:
      - name
      description: 'Where tokens lie: jobs, working servers, spare parts.'
    PlaceResult:
      properties:
        name:
          type: string
        mean_tokens:
          type: number
          description: In the long run.
          format: double
        mean_tokens_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        over_time:
          anyOf:
          - items:
              $ref: '#/components/schemas/TimedValue'
            type: array
          - type: 'null'
          description: Its mean tokens at each of the request's `times`.
      type: object
      required:
      - name
      - mean_tokens
      description: One place of a net.
    PlannedPeriod:
      properties:
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
        servers:
          additionalProperties:
            type: integer
            format: int64
          type: object
        extra_cost:
          type: number
          description: Of all that has been added by then.
          format: double
      type: object
      required:
      - start
      - end
      - classes
      - servers
      - extra_cost
      description: The highest load of a period, and the servers for it.
    PredictedPoint:
      properties:
        load:
          type: number
          format: double
        throughput:
          type: number
          format: double
        throughput_low:
          type: number
          format: double
        throughput_high:
          type: number
          format: double
        response_time:
          type: number
          format: double
        response_time_low:
          type: number
          format: double
        response_time_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null where the range reaches an overload.
      type: object
      required:
      - load
      - throughput
      - throughput_low
      - throughput_high
      - response_time
      - response_time_low
      - response_time_high
      description: The model and its 90% range at one load, over all measured classes together.
    Problem:
      description: An error, as in RFC 9457.
      examples:
      - code: unknown_station
        detail: The model has no station 'disc2'. Did you mean 'disk2'?
        errors:
        - detail: The model has no station 'disc2'.
          pointer: /changes/0/to
        status: 422
        title: Unprocessable Entity
        type: about:blank
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
          format: int64
        code:
          description: Stable, for programs. More may be added.
          type: string
        detail:
          description: The cause and the mend, for people.
          type: string
        errors:
          anyOf:
          - items:
              $ref: '#/components/schemas/InputFault'
            type: array
          - type: 'null'
        proposed_options:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          description: "For an import that needs a mapping: its options with a guess added. Check the
            guess, and\nsend them back as `options`."
      required:
      - type
      - title
      - status
      - code
      - detail
      type: object
    PromQuery:
      properties:
        query:
          type: string
          maxLength: 10000
          minLength: 1
          pattern: ^[^\x00]*$
          description: '`$step` in it stands for the step, as in `sum(rate(requests_total[$step]))`.'
        unit:
          anyOf:
          - type: string
            enum:
            - s
            - ms
            - us
            - ns
            - min
            - per_second
            - per_minute
            - per_hour
            - count
            - counter
            - fraction
            - percent
            - idle_fraction
            - idle_percent
            - busy_servers
            - users
            - core_percent
            - millicores
          - type: 'null'
          description: Needed for all but a population.
      additionalProperties: false
      type: object
      required:
      - query
      description: PromQL that gives one series. Its value at a time stands for the step that ends 
        then.
    PullJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: pull
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/PullResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    PullRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        into:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          description: The workload to store them in. The first version creates it.
        classes:
          items:
            $ref: '#/components/schemas/ClassQueries'
          type: array
          maxItems: 1000
        stations:
          items:
            $ref: '#/components/schemas/StationQueries'
          type: array
          maxItems: 2000
        population:
          anyOf:
          - $ref: '#/components/schemas/PromQuery'
          - type: 'null'
          description: The users of all classes together.
        step:
          type: integer
          maximum: 31536000
          minimum: 1
          description: The seconds in a window.
          format: int64
        start:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: When the first window starts.
        end:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: When the last window ends, at the latest. Time that has not passed yet is 
            left out.
        lookback:
          anyOf:
          - type: integer
            maximum: 315360000
            minimum: 0
            format: int64
          - type: 'null'
          description: "Instead of `start` and `end`: this many seconds up to now, in whole steps counted
            from 1970.\nIt becomes `start` and `end` when the job is accepted."
        delay:
          anyOf:
          - type: integer
            maximum: 315360000
            minimum: 0
            format: int64
          - type: 'null'
          description: 'With `lookback`: the latest seconds to leave out, as not fully scraped; 60 if
            left out.'
        append:
          type: boolean
          description: "Keep the latest version's load and windows, and add the times that it lacks. Default:
            `false`."
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - into
      - step
      description: Store measurements from Prometheus as a workload's next version.
      examples:
      - append: true
        classes:
        - name: order
          throughput:
            query: sum(rate(orders_total[$step]))
            unit: per_second
        into: checkout
        lookback: 86400
        stations:
        - name: cpu
          utilization:
            query: avg(rate(node_cpu_seconds_total{mode="idle"}[$step]))
            unit: idle_fraction
        step: 300
    PullResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        saved_as:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that holds them, like `checkout@3`. Null in a dry run.
        window_count:
          type: integer
          format: int64
        window_length:
          type: number
          description: The usual length of a window, in seconds.
          format: double
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
        classes:
          items:
            $ref: '#/components/schemas/ClassSummary'
          type: array
        stations:
          items:
            $ref: '#/components/schemas/StationSummary'
          type: array
        suggested_load:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: The load that was measured, if it was steady or open. It is not stored.
        dropped:
          items:
            $ref: '#/components/schemas/Dropped'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
      type: object
      required:
      - saved_as
      - window_count
      - window_length
      - start
      - end
      - classes
      - stations
      - suggested_load
      - dropped
      - warnings
      description: What came of a pull. The means are over the whole range, stored before or not.
    Purchase:
      properties:
        station:
          type: string
        add:
          type: integer
          format: int64
        servers:
          type: integer
          description: The station's count with these.
          format: int64
        cost:
          type: number
          format: double
        needed_by:
          type: string
          format: date-time
          description: The last day on which the servers before this purchase do, or the start if 
            they never do.
        order_by:
          type: string
          format: date-time
          description: '`needed_by` less the lead time.'
        unit:
          anyOf:
          - type: string
          - type: 'null'
          description: 'In a service graph, what is added: `core`, `thread` or `replica`.'
      type: object
      required:
      - station
      - add
      - servers
      - cost
      - needed_by
      - order_by
      description: Servers to add at one station.
    PurchasesJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: purchases
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/PurchasesResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    PurchasesRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: The limits that the servers must keep to.
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        survive_server_loss:
          type: boolean
          description: "Meet the objectives also with one server lost, at any one of the listed stations.
            In a\nservice graph, that is one replica. Default: `false`."
        survive_zone_loss:
          type: boolean
          description: 'Meet them also with any one of the `zones` lost. Default: `false`.'
        zones:
          anyOf:
          - items:
              $ref: '#/components/schemas/Zone'
            type: array
            maxItems: 8
          - type: 'null'
          description: Groups of servers that are lost together, for `survive_zone_loss` and 
            `target_share`.
        target_share:
          anyOf:
          - type: number
            exclusiveMaximum: 1.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: "Meet them for this share of the time, such as 0.999, as servers fail and are repaired
            by\ntheir stations' `mttf` and `mttr`."
        hold_at_bad_end:
          type: boolean
          description: 'For a calibrated model: meet them even at the bad end of its range. Default: `false`.'
        stations:
          items:
            $ref: '#/components/schemas/SizingChoice'
          type: array
          maxItems: 100
          minItems: 1
          description: The stations to size. The others stay as they are.
        until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: The date up to which the servers must do.
        horizon:
          anyOf:
          - type: number
            maximum: 315619200.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: "Instead of `until`: seconds from the growth's start, or from the end of the last
            window."
        every:
          type: string
          enum:
          - month
          - quarter
          - year
          - once
          description: 'How often servers are added. `once` sizes for the last date alone. Default: `"month"`.'
        lead_time:
          type: number
          maximum: 315619200.0
          minimum: 0.0
          description: 'The seconds from an order until its servers work. Default: `0.0`.'
          format: double
        high:
          type: boolean
          description: "Plan for the top of a forecast's band, or the fast end of a trend's interval.
            Default: `false`."
        growth:
          $ref: '#/components/schemas/Growth'
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class whose load grows. If left out, all do.
      additionalProperties: false
      type: object
      required:
      - objectives
      - stations
      - growth
      description: Find what to add to today's servers, and by when, to meet the objectives up to a 
        date.
      examples:
      - growth:
          per: month
          rate: 0.05
        horizon: 31557600
        lead_time: 2592000
        model: orders-db
        objectives:
        - max: 0.8
          metric: utilization
        stations:
        - cost_per_server: 400
          max_servers: 16
          name: cpu
    PurchasesResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        feasible:
          type: boolean
          description: Whether the objectives can be met up to the end, within `max_servers`.
        objectives_met:
          type: boolean
          description: The same as `feasible`.
        start:
          type: string
          format: date-time
        until:
          type: string
          format: date-time
        covered_until:
          type: string
          format: date-time
          description: '`until`; or if not `feasible`, how long these purchases meet the objectives.'
        reason:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If not `feasible`: why.'
        servers_today:
          additionalProperties:
            type: integer
            format: int64
          type: object
        cost_today:
          type: number
          format: double
        extra_cost:
          type: number
          description: Of all purchases.
          format: double
        purchases:
          items:
            $ref: '#/components/schemas/Purchase'
          type: array
          description: In order of time.
        periods:
          items:
            $ref: '#/components/schemas/PlannedPeriod'
          type: array
        solution:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
          description: At the highest load of the last period, with every server up.
      type: object
      required:
      - exact
      - warnings
      - feasible
      - objectives_met
      - start
      - until
      - covered_until
      - reason
      - servers_today
      - cost_today
      - extra_cost
      - purchases
      - periods
      - solution
      description: What to add to today's servers, and by when.
    ReliabilityGraph:
      properties:
        parameters:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 1000
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Named factors for its rates and times, which `set_parameter` changes.
        components:
          items:
            $ref: '#/components/schemas/Component'
          type: array
          maxItems: 10000
          minItems: 1
        kind:
          type: string
          const: reliability_graph
        edges:
          items:
            $ref: '#/components/schemas/Edge'
          type: array
          maxItems: 20000
          minItems: 1
        source:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        target:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
      additionalProperties: false
      type: object
      required:
      - components
      - kind
      - edges
      - source
      - target
      description: A network that works while working edges lead from `source` to `target`.
      examples:
      - components:
        - mttf: 2592000
          mttr: 14400
          name: a
        - mttf: 2592000
          mttr: 14400
          name: b
        edges:
        - component: a
          from: users
          to: data
        - component: b
          from: users
          to: data
        kind: reliability_graph
        source: users
        target: data
    ReliabilityGraphResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        measures:
          items:
            $ref: '#/components/schemas/Measure'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
          description: If any measure was simulated.
        importance_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: When components and cut sets are weighed. Null is the long run, used if all 
            are repaired.
        components:
          items:
            $ref: '#/components/schemas/ComponentResult'
          type: array
          description: The most critical first.
        minimal_cut_sets:
          anyOf:
          - items:
              $ref: '#/components/schemas/CutSet'
            type: array
          - type: 'null'
          description: The most probable first. A warning says if there are more, or why this is 
            null.
        minimal_cut_set_count:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: How many there are, listed or not. It stops at 1e308.
        kind:
          type: string
          const: reliability_graph
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - measures
      - importance_time
      - components
      - minimal_cut_sets
      - minimal_cut_set_count
      - kind
      description: The solution of a reliability graph.
    RemoveClass:
      properties:
        op:
          type: string
          const: remove_class
        class:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
      additionalProperties: false
      type: object
      required:
      - op
      - class
      description: Remove a class and its load.
    RemoveStation:
      properties:
        op:
          type: string
          const: remove_station
        station:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
      additionalProperties: false
      type: object
      required:
      - op
      - station
      description: Remove a station and the work done there. Routes that led to it pass straight on.
    ReplayJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: replay
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/ReplayResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    ReplayRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          description: The stored workload whose windows give the load of each class that they 
            measure.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: The limits by which each window is judged.
        from:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that start at or after this time.
        to:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that end at or before this time.
        last_seconds:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Use only windows that end within so many seconds of the newest, after `from` 
            and `to`.
        forecast:
          anyOf:
          - $ref: '#/components/schemas/ReplayedForecast'
          - type: 'null'
        autoscalers:
          anyOf:
          - items:
              $ref: '#/components/schemas/Autoscaler'
            type: array
            maxItems: 100
          - type: 'null'
        scenarios:
          anyOf:
          - items:
              $ref: '#/components/schemas/ReplayScenario'
            type: array
            maxItems: 50
          - type: 'null'
        search:
          type: boolean
          description: 'Also find the cheapest `target_utilization` and `min_replicas` that meet the objectives.
            Default: `false`.'
        target_share:
          type: number
          maximum: 1.0
          exclusiveMinimum: 0.0
          description: 'The share of the time for which the objectives must hold. Default: `1.0`.'
          format: double
        cost_per_server_hour:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              maximum: 1.0e+100
              minimum: 0.0
              format: double
          - type: 'null'
          description: "By station; one left out is free. Without this, every server costs 1 an hour;
            in a service\ngraph, every core."
      additionalProperties: false
      type: object
      required:
      - workload
      - objectives
      description: Put a workload's windows through a model, one after the other.
      examples:
      - autoscalers:
        - max_replicas: 20
          station: app
          target_utilization: 0.6
        model: shop
        objectives:
        - max: 0.5
          metric: response_time
        workload: last-week
    ReplayResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        objectives_met:
          type: boolean
          description: Whether `share_met` reaches the `target_share`.
        share_met:
          type: number
          description: The share of the time that lies in windows which meet the objectives.
          format: double
        share_of_requests_met:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of the requests that arrive in those windows. Null if there are 
            none at all.
        seconds_missed:
          type: number
          format: double
        server_hours:
          type: number
          format: double
        cost:
          type: number
          format: double
        stations:
          items:
            $ref: '#/components/schemas/StationUse'
          type: array
        worst_stretches:
          items:
            $ref: '#/components/schemas/MissedStretch'
          type: array
          description: Up to ten, the longest first.
        windows:
          items:
            $ref: '#/components/schemas/ReplayedWindow'
          type: array
          description: Beyond 50,000, each row stands for several in a row, and has the figures of 
            the worst.
        scaling_steps:
          items:
            $ref: '#/components/schemas/ScalingStep'
          type: array
          description: The first 2,000.
        scenarios:
          items:
            $ref: '#/components/schemas/ReplayedScenario'
          type: array
        cheapest:
          anyOf:
          - $ref: '#/components/schemas/CheapestPolicy'
          - type: 'null'
          description: With `search`.
      type: object
      required:
      - exact
      - warnings
      - objectives_met
      - share_met
      - share_of_requests_met
      - seconds_missed
      - server_hours
      - cost
      - stations
      - worst_stretches
      - windows
      - scaling_steps
      - scenarios
      - cheapest
      description: How the model fares in each window, and over all of them.
    ReplayScenario:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        autoscalers:
          anyOf:
          - items:
              $ref: '#/components/schemas/Autoscaler'
            type: array
            maxItems: 100
          - type: 'null'
          description: In place of the replay's own. An empty list leaves every station as the model
            has it.
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied after the replay's own changes.
      additionalProperties: false
      type: object
      required:
      - name
      description: Another policy or model under the same windows.
    ReplayedForecast:
      properties:
        horizon:
          type: number
          maximum: 315619200.0
          minimum: 1.0
          description: Seconds from the end of the workload's last window.
          format: double
        step:
          anyOf:
          - type: number
            maximum: 315619200.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: 'The seconds that each point covers. If left out: as the windows follow each other.'
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "On whose clocks days and weeks repeat. If left out: the workload's, or else UTC."
        high:
          type: boolean
          description: "Take the top of the forecast's band. Default: `false`."
      additionalProperties: false
      type: object
      required:
      - horizon
      description: Replay the forecast of the windows, instead of the windows themselves.
    ReplayedScenario:
      properties:
        objectives_met:
          type: boolean
          description: Whether `share_met` reaches the `target_share`.
        share_met:
          type: number
          description: The share of the time that lies in windows which meet the objectives.
          format: double
        share_of_requests_met:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of the requests that arrive in those windows. Null if there are 
            none at all.
        seconds_missed:
          type: number
          format: double
        server_hours:
          type: number
          format: double
        cost:
          type: number
          format: double
        stations:
          items:
            $ref: '#/components/schemas/StationUse'
          type: array
        worst_stretches:
          items:
            $ref: '#/components/schemas/MissedStretch'
          type: array
          description: Up to ten, the longest first.
        name:
          type: string
        outcome:
          type: string
        extra_cost:
          type: number
          format: double
      type: object
      required:
      - objectives_met
      - share_met
      - share_of_requests_met
      - seconds_missed
      - server_hours
      - cost
      - stations
      - worst_stretches
      - name
      - outcome
      - extra_cost
      description: A scenario, beside the replay's own policy.
    ReplayedWindow:
      properties:
        start:
          type: string
          format: date-time
        duration:
          type: number
          format: double
        objectives_met:
          type: boolean
        offered:
          type: number
          description: Requests that arrive per second, over all classes.
          format: double
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Those served: fewer while a backlog builds, and more while it drains.'
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Of the requests that arrive in it. Null if there are none, or it has no 
            finite value.
        response_times:
          additionalProperties:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: object
          description: The same by class.
        utilization:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: That of the `bottleneck`.
        bottleneck:
          anyOf:
          - type: string
          - type: 'null'
        backlog:
          type: number
          description: The requests of open classes that wait at its end.
          format: double
        servers:
          additionalProperties:
            type: integer
            format: int64
          type: object
          description: Those that serve at its end, for each station with an autoscaler.
      type: object
      required:
      - start
      - duration
      - objectives_met
      - offered
      - throughput
      - response_time
      - response_times
      - utilization
      - bottleneck
      - backlog
      - servers
      description: The means over one window.
    ReportJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: report
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/ReportResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    ReportPlan:
      properties:
        purchases:
          items:
            $ref: '#/components/schemas/Purchase'
          type: array
        cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Of all of them. Null without prices, and a purchase's own `cost` then only 
            counts units.
        until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: The last date that was planned for. Null without growth.
        load_factor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "Without growth: the multiple of today's load that was planned for."
        feasible:
          type: boolean
        covered_until:
          type: string
          format: date-time
          description: 'If not `feasible`: how long these purchases meet the objectives.'
      type: object
      required:
      - purchases
      - cost
      - until
      - load_factor
      - feasible
      - covered_until
      description: What to add to today's servers.
    ReportRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: 'The limits that the load must keep to. If left out: no utilization over 80%.'
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class whose load varies. If left out, all grow together, as by 
            `scale_load`.
        growth:
          anyOf:
          - $ref: '#/components/schemas/Growth'
          - type: 'null'
          description: Gives the date on which the headroom runs out.
        stop_at_first_miss:
          type: boolean
          description: 'Where the objectives fail above the base load and then hold again: stop at the
            failure. Default: `false`.'
        survive_server_loss:
          type: boolean
          description: "Meet the objectives also with one server lost, at any one of the listed stations.
            In a\nservice graph, that is one replica. Default: `false`."
        survive_zone_loss:
          type: boolean
          description: 'Meet them also with any one of the `zones` lost. Default: `false`.'
        zones:
          anyOf:
          - items:
              $ref: '#/components/schemas/Zone'
            type: array
            maxItems: 8
          - type: 'null'
          description: Groups of servers that are lost together, for `survive_zone_loss` and 
            `target_share`.
        target_share:
          anyOf:
          - type: number
            exclusiveMaximum: 1.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: "Meet them for this share of the time, such as 0.999, as servers fail and are repaired
            by\ntheir stations' `mttf` and `mttr`."
        hold_at_bad_end:
          type: boolean
          description: 'For a calibrated model: meet them even at the bad end of its range. Default: `false`.'
        until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: The date up to which the servers must do.
        horizon:
          anyOf:
          - type: number
            maximum: 315619200.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: "Instead of `until`: seconds from the growth's start, or from the end of the last
            window."
        every:
          type: string
          enum:
          - month
          - quarter
          - year
          - once
          description: 'How often servers are added. `once` sizes for the last date alone. Default: `"month"`.'
        lead_time:
          type: number
          maximum: 315619200.0
          minimum: 0.0
          description: 'The seconds from an order until its servers work. Default: `0.0`.'
          format: double
        high:
          type: boolean
          description: "Plan for the top of a forecast's band, or the fast end of a trend's interval.
            Default: `false`."
        stations:
          anyOf:
          - items:
              $ref: '#/components/schemas/SizingChoice'
            type: array
            maxItems: 100
            minItems: 1
          - type: 'null'
          description: "Where servers may be added. If left out: wherever they help. Without a `cost_per_server`\n\
            the report names no costs."
        currency:
          anyOf:
          - type: string
            maxLength: 30
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Written after each cost, like `EUR` or `USD a month`.
        tolerances:
          anyOf:
          - $ref: '#/components/schemas/Tolerances'
          - type: 'null'
          description: For the check against the workload's measurements, as in a validation.
      additionalProperties: false
      type: object
      description: Ask how much more load fits, until when, what to add, and how far to trust that.
      examples:
      - currency: EUR
        growth:
          per: month
          rate: 0.05
        model: orders-db
        objectives:
        - max: 0.8
          metric: utilization
        stations:
        - cost_per_server: 400
          max_servers: 16
          name: cpu
    ReportResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          $ref: '#/components/schemas/LoadUsed'
        feasible:
          type: boolean
          description: Whether any load above 0 meets them.
        unbounded:
          type: boolean
          description: True if they hold at the largest load that can be asked for.
        objectives_met:
          type: boolean
          description: Whether the base load meets them.
        load_factor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The load found over the base load. Null if there is none, or the base load is
            0.
        load_factor_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With `load_factor_high`, if the figures are not exact: where the true factor may
            lie.'
        load_factor_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a `load_factor_low` if no upper end was found.
        headroom:
          type: number
          description: "The unused share of the load found: 1 - 1 / load_factor. It is 1 if `unbounded`
            or the base\nload is 0, and -1 if not `feasible`."
          format: double
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          description: Every class's load at the limit, as in a workload. Empty if there is no 
            limit.
        limited_by:
          items:
            $ref: '#/components/schemas/ObjectiveOutcome'
          type: array
          description: 'What fails just beyond the limit, the worst first. If not `feasible`: at the nearest
            miss.'
        reason:
          type: string
          description: The same in words.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'With `growth`: when the load reaches the limit. Null if it never does.'
        forecast:
          anyOf:
          - $ref: '#/components/schemas/Forecast'
          - type: 'null'
        solution:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
          description: At the limit.
        baseline:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          - $ref: '#/components/schemas/ServiceGraphResult'
          description: At the base load.
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/NetworkResult'
              service_graph: '#/components/schemas/ServiceGraphResult'
        made_at:
          type: string
          format: date-time
        growing:
          items:
            type: string
          type: array
          description: The classes whose load varies.
        curve:
          anyOf:
          - $ref: '#/components/schemas/LimitCurve'
          - type: 'null'
        timeline:
          items:
            $ref: '#/components/schemas/GrowthPoint'
          type: array
          description: Empty without `growth`.
        plan:
          anyOf:
          - $ref: '#/components/schemas/ReportPlan'
          - type: 'null'
          description: Null if there is nothing to plan for, or nowhere to add servers.
        cautious_plan:
          anyOf:
          - $ref: '#/components/schemas/ReportPlan'
          - type: 'null'
          description: The plan for the bad end of the model's range and the top of the growth's 
            band, if any.
        reserves:
          items:
            type: string
          type: array
          description: What the plan keeps servers for beyond the expected load, in words.
        currency:
          anyOf:
          - type: string
          - type: 'null'
        calibrated:
          type: boolean
        check:
          anyOf:
          - $ref: '#/components/schemas/ModelCheck'
          - type: 'null'
          description: Null if no measurements could be compared with the model.
        measured_load_factor:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The highest load that was measured, as a multiple of today's.
        advice:
          items:
            type: string
          type: array
          description: What to do, a sentence or two for each step.
        trust:
          $ref: '#/components/schemas/Trust'
      type: object
      required:
      - exact
      - warnings
      - load
      - feasible
      - unbounded
      - objectives_met
      - load_factor
      - headroom
      - classes
      - limited_by
      - reason
      - runs_out_at
      - forecast
      - solution
      - baseline
      - made_at
      - growing
      - curve
      - timeline
      - plan
      - cautious_plan
      - reserves
      - currency
      - calibrated
      - check
      - measured_load_factor
      - advice
      - trust
      description: How much more load fits, until when, what to add, and how far to trust that.
    Route:
      properties:
        from:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The station that it leaves; null where a request starts.
        to:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The station that it visits next; null where a request ends.
        probability:
          type: number
          maximum: 1.0
          minimum: 0.0
          format: double
        to_class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The class whose times and routing it uses from there on. It still counts as 
            its own.
      additionalProperties: false
      type: object
      required:
      - probability
      description: Where a request goes next, and how likely that is.
    RunJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: run
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            - $ref: '#/components/schemas/MarkovChainResult'
            - $ref: '#/components/schemas/PetriNetResult'
            - $ref: '#/components/schemas/BlockDiagramResult'
            - $ref: '#/components/schemas/FaultTreeResult'
            - $ref: '#/components/schemas/ReliabilityGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagramResult'
                fault_tree: '#/components/schemas/FaultTreeResult'
                markov_chain: '#/components/schemas/MarkovChainResult'
                petri_net: '#/components/schemas/PetriNetResult'
                queueing_network: '#/components/schemas/NetworkResult'
                reliability_graph: '#/components/schemas/ReliabilityGraphResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    RunRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/Objective'
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
          description: Limits to judge each solution by. The result then says whether they are met.
      additionalProperties: false
      type: object
      description: Solve a model.
      examples:
      - changes:
        - class: query
          from: disk1
          op: move_demand
          to: disk2
        model: orders-db
    ScaleDemand:
      properties:
        op:
          type: string
          const: scale_demand
        factor:
          type: number
          minimum: 0.0
          format: double
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Every class if left out.
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Every station if left out.
      additionalProperties: false
      type: object
      required:
      - op
      - factor
      description: Multiply demands. A station twice as fast has a factor of 0.5.
    ScaleLoad:
      properties:
        op:
          type: string
          const: scale_load
        factor:
          type: number
          minimum: 0.0
          format: double
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Every class if left out.
      additionalProperties: false
      type: object
      required:
      - op
      - factor
      description: Multiply arrival rates and populations. Populations round to the nearest, halves 
        up.
    ScalingPolicy:
      properties:
        type:
          type: string
          enum:
          - pods
          - percent
        value:
          type: integer
          maximum: 1000000
          minimum: 1
          format: int64
        period_seconds:
          type: integer
          maximum: 1800
          minimum: 1
          format: int64
      additionalProperties: false
      type: object
      required:
      - type
      - value
      - period_seconds
      description: The largest change within a period.
    ScalingRules:
      properties:
        stabilization_seconds:
          anyOf:
          - type: number
            maximum: 3600.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'How long a wish must have held: 0 going up, 300 going down.'
        policies:
          anyOf:
          - items:
              $ref: '#/components/schemas/ScalingPolicy'
            type: array
            maxItems: 10
            minItems: 1
          - type: 'null'
          description: Up by 4 pods or 100% in 15 s; down by 100% in 15 s.
        select:
          type: string
          enum:
          - max
          - min
          - disabled
          description: 'Which policy holds: the one that allows the most change, or the least. Default:
            `"max"`.'
        tolerance:
          type: number
          maximum: 10.0
          minimum: 0.0
          description: 'By what share usage may miss the target before anything changes. Default: `0.1`.'
          format: double
      additionalProperties: false
      type: object
      description: One direction of Kubernetes' `behavior`. What is left out has Kubernetes' 
        default.
    ScalingStep:
      properties:
        at:
          type: string
          format: date-time
        station:
          type: string
        previous_replicas:
          type: integer
          format: int64
        replicas:
          type: integer
          format: int64
      type: object
      required:
      - at
      - station
      - previous_replicas
      - replicas
      description: One decision of an autoscaler.
    Scenario:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied after the what-if's own changes.
      additionalProperties: false
      type: object
      required:
      - name
      description: One alternative to the baseline. Its `model` and `workload` stand in for the 
        what-if's.
    ScenarioResult:
      properties:
        name:
          type: string
        result:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            - $ref: '#/components/schemas/MarkovChainResult'
            - $ref: '#/components/schemas/PetriNetResult'
            - $ref: '#/components/schemas/BlockDiagramResult'
            - $ref: '#/components/schemas/FaultTreeResult'
            - $ref: '#/components/schemas/ReliabilityGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagramResult'
                fault_tree: '#/components/schemas/FaultTreeResult'
                markov_chain: '#/components/schemas/MarkovChainResult'
                petri_net: '#/components/schemas/PetriNetResult'
                queueing_network: '#/components/schemas/NetworkResult'
                reliability_graph: '#/components/schemas/ReliabilityGraphResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
      type: object
      required:
      - name
      - result
      - error
      description: A scenario's solution, or why it has none.
    Schedule:
      properties:
        name:
          type: string
        cron:
          type: string
        time_zone:
          type: string
        job:
          $ref: '#/components/schemas/StoredStep'
        before:
          items:
            $ref: '#/components/schemas/StoredStep'
          type: array
        description:
          anyOf:
          - type: string
          - type: 'null'
        paused:
          type: boolean
        notify:
          items:
            $ref: '#/components/schemas/Subscription'
          type: array
        next_due_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Null while it is paused.
        last_firing:
          anyOf:
          - $ref: '#/components/schemas/Firing'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          description: What was wrong with its later jobs when it was saved. An earlier job may mend
            that.
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
        updated_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that saved it, which its jobs are recorded under.
      type: object
      required:
      - name
      - cron
      - time_zone
      - job
      - before
      - description
      - paused
      - notify
      - next_due_at
      - last_firing
      - warnings
      - created_at
      - updated_at
      - updated_by
      description: A schedule, and where it stands.
    ScheduleDefinition:
      properties:
        cron:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: Minute, hour, day, month and weekday, with seconds before them if wanted; or 
            `@daily`.
        time_zone:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: 'An IANA name. The cron expression is read on its clocks. Default: `"UTC"`.'
        job:
          oneOf:
          - $ref: '#/components/schemas/ScheduledRun'
          - $ref: '#/components/schemas/ScheduledWhatIf'
          - $ref: '#/components/schemas/ScheduledHeadroom'
          - $ref: '#/components/schemas/ScheduledSizing'
          - $ref: '#/components/schemas/ScheduledSensitivity'
          - $ref: '#/components/schemas/ScheduledPerformability'
          - $ref: '#/components/schemas/ScheduledPurchases'
          - $ref: '#/components/schemas/ScheduledReplay'
          - $ref: '#/components/schemas/ScheduledReport'
          - $ref: '#/components/schemas/ScheduledForecast'
          - $ref: '#/components/schemas/ScheduledCalibration'
          - $ref: '#/components/schemas/ScheduledValidation'
          - $ref: '#/components/schemas/ScheduledPull'
          - $ref: '#/components/schemas/ScheduledDiscovery'
          discriminator:
            propertyName: kind
            mapping:
              calibration: '#/components/schemas/ScheduledCalibration'
              discovery: '#/components/schemas/ScheduledDiscovery'
              forecast: '#/components/schemas/ScheduledForecast'
              headroom: '#/components/schemas/ScheduledHeadroom'
              performability: '#/components/schemas/ScheduledPerformability'
              pull: '#/components/schemas/ScheduledPull'
              purchases: '#/components/schemas/ScheduledPurchases'
              replay: '#/components/schemas/ScheduledReplay'
              report: '#/components/schemas/ScheduledReport'
              run: '#/components/schemas/ScheduledRun'
              sensitivity: '#/components/schemas/ScheduledSensitivity'
              sizing: '#/components/schemas/ScheduledSizing'
              validation: '#/components/schemas/ScheduledValidation'
              whatif: '#/components/schemas/ScheduledWhatIf'
        before:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/ScheduledRun'
              - $ref: '#/components/schemas/ScheduledWhatIf'
              - $ref: '#/components/schemas/ScheduledHeadroom'
              - $ref: '#/components/schemas/ScheduledSizing'
              - $ref: '#/components/schemas/ScheduledSensitivity'
              - $ref: '#/components/schemas/ScheduledPerformability'
              - $ref: '#/components/schemas/ScheduledPurchases'
              - $ref: '#/components/schemas/ScheduledReplay'
              - $ref: '#/components/schemas/ScheduledReport'
              - $ref: '#/components/schemas/ScheduledForecast'
              - $ref: '#/components/schemas/ScheduledCalibration'
              - $ref: '#/components/schemas/ScheduledValidation'
              - $ref: '#/components/schemas/ScheduledPull'
              - $ref: '#/components/schemas/ScheduledDiscovery'
              discriminator:
                propertyName: kind
                mapping:
                  calibration: '#/components/schemas/ScheduledCalibration'
                  discovery: '#/components/schemas/ScheduledDiscovery'
                  forecast: '#/components/schemas/ScheduledForecast'
                  headroom: '#/components/schemas/ScheduledHeadroom'
                  performability: '#/components/schemas/ScheduledPerformability'
                  pull: '#/components/schemas/ScheduledPull'
                  purchases: '#/components/schemas/ScheduledPurchases'
                  replay: '#/components/schemas/ScheduledReplay'
                  report: '#/components/schemas/ScheduledReport'
                  run: '#/components/schemas/ScheduledRun'
                  sensitivity: '#/components/schemas/ScheduledSensitivity'
                  sizing: '#/components/schemas/ScheduledSizing'
                  validation: '#/components/schemas/ScheduledValidation'
                  whatif: '#/components/schemas/ScheduledWhatIf'
            type: array
            maxItems: 10
          - type: 'null'
          description: 'Jobs to run first, in turn: say a pull from Prometheus, then a calibration that
            saves.'
        description:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
        paused:
          anyOf:
          - type: boolean
          - type: 'null'
          description: If left out, a new schedule is active and a replaced one stays as it was.
        notify:
          anyOf:
          - items:
              $ref: '#/components/schemas/Subscription'
            type: array
            maxItems: 20
          - type: 'null'
          description: Whom to tell of changes. If left out, a replaced schedule keeps its own; `[]`
            is nobody.
      additionalProperties: false
      type: object
      required:
      - cron
      - job
      description: What to run, and when.
      examples:
      - cron: 30 2 * * *
        job:
          kind: whatif
          request:
            model: orders-db
            name: queries-to-disk2
            scenarios:
            - changes:
              - class: query
                from: disk1
                op: move_demand
                to: disk2
              name: moved
        time_zone: Europe/Paris
    SchedulePage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Schedule'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Schedules, by name.
    ScheduledCalibration:
      properties:
        kind:
          type: string
          const: calibration
        request:
          $ref: '#/components/schemas/CalibrationRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/calibrations`. Its references are resolved at each firing.
    ScheduledDiscovery:
      properties:
        kind:
          type: string
          const: discovery
        request:
          $ref: '#/components/schemas/DiscoveryRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/discoveries`. Its references are resolved at each firing.
    ScheduledForecast:
      properties:
        kind:
          type: string
          const: forecast
        request:
          $ref: '#/components/schemas/ForecastRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/forecasts`. Its references are resolved at each firing.
    ScheduledHeadroom:
      properties:
        kind:
          type: string
          const: headroom
        request:
          $ref: '#/components/schemas/HeadroomRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/headroom`. Its references are resolved at each firing.
    ScheduledPerformability:
      properties:
        kind:
          type: string
          const: performability
        request:
          $ref: '#/components/schemas/PerformabilityRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/performability`. Its references are resolved at each 
        firing.
    ScheduledPull:
      properties:
        kind:
          type: string
          const: pull
        request:
          $ref: '#/components/schemas/PullRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/pulls`. Its references are resolved at each firing.
    ScheduledPurchases:
      properties:
        kind:
          type: string
          const: purchases
        request:
          $ref: '#/components/schemas/PurchasesRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/purchases`. Its references are resolved at each 
        firing.
    ScheduledReplay:
      properties:
        kind:
          type: string
          const: replay
        request:
          $ref: '#/components/schemas/ReplayRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/replay`. Its references are resolved at each firing.
    ScheduledReport:
      properties:
        kind:
          type: string
          const: report
        request:
          $ref: '#/components/schemas/ReportRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/reports`. Its references are resolved at each firing.
    ScheduledRun:
      properties:
        kind:
          type: string
          const: run
        request:
          $ref: '#/components/schemas/RunRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/runs`. Its references are resolved at each firing.
    ScheduledSensitivity:
      properties:
        kind:
          type: string
          const: sensitivity
        request:
          $ref: '#/components/schemas/SensitivityRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/sensitivity`. Its references are resolved at each 
        firing.
    ScheduledSizing:
      properties:
        kind:
          type: string
          const: sizing
        request:
          $ref: '#/components/schemas/SizingRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/plans/sizing`. Its references are resolved at each firing.
    ScheduledValidation:
      properties:
        kind:
          type: string
          const: validation
        request:
          $ref: '#/components/schemas/ValidationRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/validations`. Its references are resolved at each firing.
    ScheduledWhatIf:
      properties:
        kind:
          type: string
          const: whatif
        request:
          $ref: '#/components/schemas/WhatIfRequest'
      additionalProperties: false
      type: object
      required:
      - kind
      - request
      description: A body for `POST /v1/whatifs`. Its references are resolved at each firing.
    SensitivityJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: sensitivity
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/SensitivityResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    SensitivityRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/Objective'
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
          description: Limits to judge each solution by. The result then says whether they are met.
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        speedup:
          type: number
          maximum: 1000000.0
          minimum: 1.000001
          description: 'How many times as fast a station becomes: its demands are divided by this. Default:
            `1.1`.'
          format: double
        stations:
          anyOf:
          - items:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: array
            maxItems: 2000
            minItems: 1
          - type: 'null'
          description: "The stations to try. All of them, if left out. In a service graph: hosts and services,
            or\nby name also `service/operation` and `host/cores`."
      additionalProperties: false
      type: object
      description: Speed up each station in turn, and rank the stations by what each class gains.
      examples:
      - model: orders-db
        speedup: 2
    SensitivityResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        speedup:
          type: number
          format: double
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether the model meets them as it stands.'
        effects:
          items:
            $ref: '#/components/schemas/SpeedupEffect'
          type: array
          description: By class, and then by rank. A class without load has none.
        solution:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          - $ref: '#/components/schemas/ServiceGraphResult'
          description: Of the model as it stands.
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/NetworkResult'
              service_graph: '#/components/schemas/ServiceGraphResult'
      type: object
      required:
      - exact
      - warnings
      - speedup
      - objectives_met
      - effects
      - solution
      description: The stations, ranked for each class.
    Series:
      properties:
        metric:
          type: string
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        element:
          anyOf:
          - type: string
          - type: 'null'
        time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        values:
          items:
            anyOf:
            - type: number
              format: double
            - type: 'null'
          type: array
          description: Null where it has no meaning, or the point could not be solved.
        margins:
          anyOf:
          - items:
              anyOf:
              - type: number
                format: double
              - type: 'null'
            type: array
          - type: 'null'
          description: 'If simulated: the 95% half-widths.'
      type: object
      required:
      - metric
      - class
      - station
      - element
      - time
      - values
      description: One number of a solution, at every point of the sweep.
    SeriesRead:
      properties:
        source:
          type: string
          description: Its name in the file.
        metric:
          type: string
        unit:
          type: string
          description: The unit that it had in the file.
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
      type: object
      required:
      - source
      - metric
      - unit
      - class
      - station
      description: How one column, series or kind of request was understood.
    ServersDown:
      properties:
        station:
          type: string
        down:
          type: integer
          format: int64
        up:
          type: integer
          format: int64
      type: object
      required:
      - station
      - down
      - up
      description: The failed servers of one station.
    Service:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        host:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Needed if an operation has a demand.
        threads:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: How many calls each replica works on at once. No limit if left out.
        queue_limit:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: How many calls may wait for a thread at each replica. One more is rejected at
            once.
        replicas:
          type: integer
          maximum: 1000
          minimum: 1
          description: 'Copies of the service, each with its own threads and queue. Default: `1`.'
          format: int64
        balancer:
          type: string
          enum:
          - random
          - round_robin
          - least_requests
          description: 'How a call picks its replica. `least_requests` counts those running and those
            waiting. Default: `"random"`.'
        local_to:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "Instead of `replicas`: each replica of that service has a copy of this one to
            itself, as\nit has its own connection pool."
        operations:
          items:
            $ref: '#/components/schemas/Operation'
          type: array
          maxItems: 10000
          minItems: 1
      additionalProperties: false
      type: object
      required:
      - name
      - operations
      description: 'A process with a pool of threads. Without a host: a connection pool, or a third party.'
    ServiceFacts:
      properties:
        threads:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: How many calls each replica works on at once.
        replicas:
          anyOf:
          - type: integer
            maximum: 1000
            minimum: 1
            format: int64
          - type: 'null'
        host:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Services that name the same host share its cores. A host of its own if left 
            out.
        cores:
          anyOf:
          - type: number
            maximum: 100000.0
            minimum: 0.001
            format: double
          - type: 'null'
          description: "Of its host: of each replica's, unless the host is shared."
        busy_cores:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Its mean CPU use while it was traced, over all replicas: 0.25 is a quarter of
            one core.'
        demand:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 'Instead of `busy_cores`: its CPU seconds for one call, as a mean over its operations.'
        connections:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            maxProperties: 2000
            additionalProperties:
              type: integer
              maximum: 100000
              minimum: 1
              format: int64
          - type: 'null'
          description: The size of each replica's connection pool, by the service that it connects 
            to.
      additionalProperties: false
      type: object
      description: What traces cannot say of a service. What is left out stays as the stored model 
        has it.
    ServiceGraph:
      properties:
        kind:
          type: string
          const: service_graph
        hosts:
          items:
            $ref: '#/components/schemas/Host'
          type: array
          maxItems: 2000
        services:
          items:
            $ref: '#/components/schemas/Service'
          type: array
          maxItems: 2000
          minItems: 1
        classes:
          items:
            $ref: '#/components/schemas/GraphClass'
          type: array
          maxItems: 1000
          minItems: 1
      additionalProperties: false
      type: object
      required:
      - kind
      - services
      - classes
      description: A system as services that hold a thread while they call each other.
      examples:
      - classes:
        - calls:
          - to: api/order
          name: web
          population: 100
          think_time: 1
        hosts:
        - cores: 4
          name: app
        - cores: 2
          name: db
        kind: service_graph
        services:
        - host: app
          name: api
          operations:
          - calls:
            - count: 2.5
              to: conn/use
            demand: 0.008
            name: order
          threads: 16
        - name: conn
          operations:
          - calls:
            - to: db/query
            name: use
          threads: 5
        - host: db
          name: db
          operations:
          - demand: 0.003
            name: query
    ServiceGraphResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        method:
          type: string
          description: The method that gave these numbers. More may be added.
        exact:
          type: boolean
          description: False for an approximation, a simulation, or a model that breaks the method's
            assumptions.
        solve_seconds:
          type: number
          description: The solver's own wall time.
          format: double
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/ObjectiveOutcome'
            type: array
          - type: 'null'
          description: 'If objectives were given: how each class or station fares against them.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold, going by the figures alone.'
        fleet_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "In a what-if with `cost_per_server`: what this model's servers cost."
        kind:
          type: string
          const: service_graph
        stable:
          type: boolean
          description: False if work arrives faster than a pool or a host can do it.
        converged:
          type: boolean
        iterations:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
        error_estimate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If not exact: the relative error that class throughputs and response times should
            keep.'
        throughput_error_estimate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "If approximate: the same for throughputs and hosts' utilizations, which are known
            better."
        bottleneck:
          anyOf:
          - type: string
          - type: 'null'
          description: 'The host or service that limits the system: the cause, not a caller that waits
            for it.'
        bottleneck_kind:
          anyOf:
          - type: string
          - type: 'null'
          description: "`host` for a host's cores, or `pool` for a service's threads."
        classes:
          items:
            $ref: '#/components/schemas/GraphClassResult'
          type: array
        hosts:
          items:
            $ref: '#/components/schemas/HostResult'
          type: array
        services:
          items:
            $ref: '#/components/schemas/ServiceResult'
          type: array
        operations:
          items:
            $ref: '#/components/schemas/OperationResult'
          type: array
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationReport'
          - type: 'null'
      type: object
      required:
      - method
      - exact
      - solve_seconds
      - warnings
      - kind
      - stable
      - converged
      - iterations
      - error_estimate
      - bottleneck
      - bottleneck_kind
      - classes
      - hosts
      - services
      - operations
      description: The solution of a service graph.
    ServiceLevel:
      properties:
        within:
          type: number
          description: In seconds.
          format: double
        share:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        share_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - within
      - share
      description: The share of a class's served requests whose waiting time is within a limit.
    ServiceResult:
      properties:
        name:
          type: string
        busy_threads:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean threads held, those that wait for a call included.
        utilization:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Threads held, over the threads that it has. Null without a limit; over 1 
            under overload.
        waiting:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean calls that wait for a thread.
        drop_probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If it has a `queue_limit`: the share of calls that it rejects.'
        busy_threads_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        utilization_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        waiting_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        drop_probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - name
      - busy_threads
      - utilization
      - waiting
      description: How busy a service's threads are, over all its replicas.
    SetCall:
      properties:
        op:
          type: string
          const: set_call
        to:
          type: string
          maxLength: 401
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: '`service/operation`.'
        from:
          anyOf:
          - type: string
            maxLength: 401
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: The calling operation, or a class. Every caller if left out.
        count:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        mode:
          anyOf:
          - type: string
            enum:
            - sync
            - async
          - type: 'null'
        timeout:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: 0 for none.
        retries:
          anyOf:
          - type: integer
            maximum: 100
            minimum: 0
            format: int64
          - type: 'null'
        backoff:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - op
      - to
      description: Set how an operation is called. What is left out is kept.
    SetCapacity:
      properties:
        op:
          type: string
          const: set_capacity
        station:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        capacity:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: No limit if left out.
        follows_servers:
          anyOf:
          - type: boolean
          - type: 'null'
          description: The station's `capacity_follows_servers`. Kept if left out.
      additionalProperties: false
      type: object
      required:
      - op
      - station
      description: Set the most jobs that a station holds.
    SetCores:
      properties:
        op:
          type: string
          const: set_cores
        host:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        cores:
          type: number
          maximum: 100000.0
          minimum: 0.001
          format: double
      additionalProperties: false
      type: object
      required:
      - op
      - host
      - cores
      description: Set the cores of a host, or of each of its copies.
    SetDemand:
      properties:
        op:
          type: string
          const: set_demand
        class:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        station:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        value:
          type: number
          minimum: 0.0
          format: double
      additionalProperties: false
      type: object
      required:
      - op
      - class
      - station
      - value
      description: Set the seconds of service that one request of a class needs at a station.
    SetDiscipline:
      properties:
        op:
          type: string
          const: set_discipline
        station:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        discipline:
          type: string
          enum:
          - ps
          - fcfs
          - lcfs_pr
          - priority
          - preemptive_priority
          - preemptive_restart
          - round_robin
          - lcfs
          - random
          - sjf
        quantum:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: For `round_robin`.
      additionalProperties: false
      type: object
      required:
      - op
      - station
      - discipline
      description: Set the order in which a station serves.
    SetLoad:
      properties:
        op:
          type: string
          const: set_load
        class:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        population:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
        arrival_rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - op
      - class
      description: Set a class's load. What is left out is kept; a closed class cannot turn open, or
        back.
    SetOperation:
      properties:
        op:
          type: string
          const: set_operation
        operation:
          type: string
          maxLength: 401
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: '`service/operation`.'
        demand:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        demand_scv:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        delay:
          anyOf:
          - type: number
            maximum: 1000000000.0
            minimum: 0.0
            format: double
          - type: 'null'
        delay_scv:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
            format: double
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - op
      - operation
      description: Set an operation's times. What is left out is kept.
    SetParameter:
      properties:
        op:
          type: string
          const: set_parameter
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        value:
          type: number
          format: double
      additionalProperties: false
      type: object
      required:
      - op
      - name
      - value
      description: Set a parameter of a Markov chain, a Petri net or a reliability model.
    SetPriority:
      properties:
        op:
          type: string
          const: set_priority
        class:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        priority:
          type: integer
          maximum: 1000000
          minimum: -1000000
          format: int64
      additionalProperties: false
      type: object
      required:
      - op
      - class
      - priority
      description: Set a class's priority. It counts at the stations whose discipline has 
        priorities.
    SetQueueLimit:
      properties:
        op:
          type: string
          const: set_queue_limit
        service:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        queue_limit:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: No limit if left out.
      additionalProperties: false
      type: object
      required:
      - op
      - service
      description: Set how many calls may wait at each replica of a service.
    SetReplicas:
      properties:
        op:
          type: string
          const: set_replicas
        service:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        replicas:
          type: integer
          maximum: 1000
          minimum: 1
          format: int64
        balancer:
          anyOf:
          - type: string
            enum:
            - random
            - round_robin
            - least_requests
          - type: 'null'
          description: Kept if left out.
      additionalProperties: false
      type: object
      required:
      - op
      - service
      - replicas
      description: Set the replicas of a service.
    SetServers:
      properties:
        op:
          type: string
          const: set_servers
        station:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        servers:
          type: integer
          maximum: 100000
          minimum: 1
          format: int64
      additionalProperties: false
      type: object
      required:
      - op
      - station
      - servers
      description: Set the number of a station's servers. They replace any rate factors, with a 
        warning.
    SetThreads:
      properties:
        op:
          type: string
          const: set_threads
        service:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        threads:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: If left out, the service has no limit on its threads, or on its queue.
      additionalProperties: false
      type: object
      required:
      - op
      - service
      description: Set the threads of each replica of a service.
      examples:
      - op: set_threads
        service: conn
        threads: 10
    SetVariability:
      properties:
        op:
          type: string
          const: set_variability
        class:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
        scv:
          type: number
          maximum: 1000000.0
          minimum: 0.0
          description: 'Variance over squared mean: 0 is constant, and 1 exponential.'
          format: double
      additionalProperties: false
      type: object
      required:
      - op
      - class
      - scv
      description: Set a class's `service_scv` at a station, or without a station its `arrival_scv`.
    ShareAtTime:
      properties:
        time:
          type: number
          format: double
        share_met:
          type: number
          format: double
        share_met_low:
          type: number
          format: double
        share_met_high:
          type: number
          format: double
        share_missed:
          type: number
          format: double
        expected_throughput:
          type: number
          format: double
      type: object
      required:
      - time
      - share_met
      - share_met_low
      - share_met_high
      - share_missed
      - expected_throughput
      description: The chance that the objectives hold, at one time after a start with everything 
        up.
    SimulationOptions:
      properties:
        seed:
          type: integer
          maximum: 9007199254740991
          minimum: 0
          format: int64
          description: 'The same seed gives the same result, and the same random numbers to every scenario.
            Default: `0`.'
        precision:
          type: number
          maximum: 0.5
          exclusiveMinimum: 0.0
          description: 'The run ends once the margins of the means are within this share of their values.
            Default: `0.01`.'
          format: double
        max_events:
          type: integer
          maximum: 1000000000000
          minimum: 1000
          format: int64
          description: 'Or after so many events. An event is the start of a request or the end of a visit.
            Default: `100000000`.'
        confidence:
          type: number
          maximum: 0.9999
          minimum: 0.5
          description: 'The chance that a margin holds the true value. Default: `0.95`.'
          format: double
      additionalProperties: false
      type: object
      description: How long to simulate, and with which random numbers.
      examples:
      - max_events: 500000000
        precision: 0.005
        seed: 7
    SimulationReport:
      properties:
        seed:
          type: integer
          format: int64
        stopped_by:
          type: string
          description: '`precision`, `budget` or `overload`. More may be added.'
        precision:
          type: number
          description: As asked for.
          format: double
        confidence:
          type: number
          description: 'Of every margin. Default: `0.95`.'
          format: double
        precision_reached:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The widest margin among the means, as a share of its value. Null if one is 
            unknown.
        events:
          type: integer
          format: int64
          description: Those of the warm-up included. 0 if an overload was plain without a run.
        simulated_seconds:
          type: number
          description: The time that passed in the model, the warm-up included.
          format: double
        warm_up_seconds:
          type: number
          description: The first part of that time, which no figure counts.
          format: double
        batches:
          anyOf:
          - $ref: '#/components/schemas/Batches'
          - type: 'null'
          description: "If the run settled: what a comparison pairs with another run's."
      type: object
      required:
      - seed
      - stopped_by
      - precision
      - precision_reached
      - events
      - simulated_seconds
      - warm_up_seconds
      description: How a simulation went.
    SizedStation:
      properties:
        name:
          type: string
        servers:
          type: integer
          format: int64
        cost:
          type: number
          format: double
        servers_today:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: Those that the model has, if that is a whole number.
        unit:
          anyOf:
          - type: string
          - type: 'null'
          description: 'In a service graph, what is counted: `core`, `thread` or `replica`.'
      type: object
      required:
      - name
      - servers
      - cost
      description: How many servers a station needs.
    SizingChoice:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: "In a service graph: `host/cores`, `service/threads` or `service/replicas`. A host's
            name\nalone stands for its cores, and a service's for its threads. Both are counted per replica."
        max_servers:
          type: integer
          maximum: 100000
          minimum: 1
          format: int64
        min_servers:
          type: integer
          maximum: 100000
          minimum: 1
          description: 'Default: `1`.'
          format: int64
        cost_per_server:
          type: number
          maximum: 1.0e+100
          minimum: 0.0
          description: 'In any unit, the same for all stations. Cores and threads are paid for in every
            replica. Default: `1.0`.'
          format: double
      additionalProperties: false
      type: object
      required:
      - name
      - max_servers
      description: A station whose servers are to be counted.
    SizingJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: sizing
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/SizingResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    SizingRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          items:
            $ref: '#/components/schemas/Objective'
          type: array
          maxItems: 1000
          minItems: 1
          description: The limits that the servers must keep to.
        load:
          anyOf:
          - type: string
            enum:
            - peak
            - mean
            - stated
          - type: 'null'
          description: "The busy hour or the mean of the windows of `workload`, or else of those that
            the model was\ncalibrated on; or the load that the model and the workload state. If left out:
            the stated\nload, and the busy hour's for a class without one or for growth fitted to the
            windows."
        peak_percentile:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 1.0
            format: double
          - type: 'null'
          description: "Take as the peak the hour at this percentile of all hours, such as 95. With 100,
            not even\na single window far above all others is left out."
        survive_server_loss:
          type: boolean
          description: "Meet the objectives also with one server lost, at any one of the listed stations.
            In a\nservice graph, that is one replica. Default: `false`."
        survive_zone_loss:
          type: boolean
          description: 'Meet them also with any one of the `zones` lost. Default: `false`.'
        zones:
          anyOf:
          - items:
              $ref: '#/components/schemas/Zone'
            type: array
            maxItems: 8
          - type: 'null'
          description: Groups of servers that are lost together, for `survive_zone_loss` and 
            `target_share`.
        target_share:
          anyOf:
          - type: number
            exclusiveMaximum: 1.0
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: "Meet them for this share of the time, such as 0.999, as servers fail and are repaired
            by\ntheir stations' `mttf` and `mttr`."
        hold_at_bad_end:
          type: boolean
          description: 'For a calibrated model: meet them even at the bad end of its range. Default: `false`.'
        stations:
          items:
            $ref: '#/components/schemas/SizingChoice'
          type: array
          maxItems: 100
          minItems: 1
          description: The stations to size. The others stay as they are.
      additionalProperties: false
      type: object
      required:
      - objectives
      - stations
      description: Find the cheapest server counts that meet the objectives.
      examples:
      - model: orders-db
        objectives:
        - class: update
          max: 1.5
          metric: response_time
        stations:
        - cost_per_server: 400
          max_servers: 8
          name: cpu
        - cost_per_server: 150
          max_servers: 4
          name: disk1
    SizingResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        exact:
          type: boolean
          description: False if the answer rests on an approximation or a simulation. A warning then
            says which.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        load:
          anyOf:
          - $ref: '#/components/schemas/LoadUsed'
          - type: 'null'
          description: The load that the plan is for, and the measured busy hour beside it.
        feasible:
          type: boolean
        objectives_met:
          type: boolean
          description: The same as `feasible`.
        proven:
          type: boolean
          description: True if it is certain that no cheaper counts meet them; if not `feasible`, 
            that none do.
        cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Of all servers at the listed stations.
        extra_cost:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Over what the model's own servers there cost. Negative if fewer will do.
        cost_lower_bound:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: No counts that cost less meet them, by the method used. It equals `cost` if 
            `proven`.
        stations:
          items:
            $ref: '#/components/schemas/SizedStation'
          type: array
          description: Empty if not `feasible`.
        share_met:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'With `target_share`: the share of the time for which these counts meet them, at
            least.'
        reason:
          anyOf:
          - type: string
          - type: 'null'
          description: 'If not `feasible`: why.'
        limited_by:
          items:
            $ref: '#/components/schemas/ObjectiveOutcome'
          type: array
          description: 'If not `feasible`: what fails with every station at `max_servers`, the worst first.'
        solution:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/NetworkResult'
            - $ref: '#/components/schemas/ServiceGraphResult'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
                service_graph: '#/components/schemas/ServiceGraphResult'
          - type: 'null'
          description: With these counts, and every server up.
      type: object
      required:
      - exact
      - warnings
      - feasible
      - objectives_met
      - proven
      - cost
      - cost_lower_bound
      - stations
      - share_met
      - reason
      - limited_by
      - solution
      description: The cheapest server counts that were found to meet the objectives.
    SpeedupEffect:
      properties:
        class:
          type: string
        station:
          type: string
        rank:
          type: integer
          description: 'Among the stations, for this class: 1 shortens its response time most.'
          format: int64
        response_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: After the speed-up. Null under overload.
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        response_time_gain:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share by which the response time falls.
        throughput_gain:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share by which the throughput rises.
        within_margin:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If simulated or approximate: whether the change in response time may be mere error.'
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'If objectives were given: whether all of them hold after this speed-up.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: The same as `met`, `missed` or `uncertain`.
      type: object
      required:
      - class
      - station
      - rank
      - response_time
      - throughput
      - response_time_gain
      - throughput_gain
      - within_margin
      - objectives_met
      description: What one class gains when one station is faster. A loss is a negative gain.
    Standing:
      properties:
        model:
          type: string
          description: Its name.
        objectives:
          anyOf:
          - $ref: '#/components/schemas/JobSummary'
          - type: 'null'
          description: The latest run, headroom, report or performability with an `outcome`; else 
            the latest run.
        headroom:
          anyOf:
          - $ref: '#/components/schemas/JobSummary'
          - type: 'null'
          description: The latest headroom or report.
        validation:
          anyOf:
          - $ref: '#/components/schemas/JobSummary'
          - type: 'null'
          description: Its error is how far the system has drifted from the model.
      type: object
      required:
      - model
      - objectives
      - headroom
      - validation
      description: A model's latest answers, of any version. Jobs that change the model first do not
        count.
    StandingPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Standing'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: The models that are not archived, by name.
    StateResult:
      properties:
        name:
          type: string
        probability:
          type: number
          description: The long-run share of time spent here.
          format: double
        probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        classification:
          type: string
          description: '`transient` (left for good in the end), `recurrent`, or `absorbing` (never left).'
        communicating_class:
          type: integer
          description: States that lead to each other have the same number, counted from 1.
          format: int64
        period:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: 'For a recurrent state in discrete time: returns come in multiples of so many steps.'
        time_before_absorption:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'For a transient state, given `initial`: the mean total time spent here.'
        over_time:
          anyOf:
          - items:
              $ref: '#/components/schemas/TimedValue'
            type: array
          - type: 'null'
          description: Its probability at each of the request's `times`.
      type: object
      required:
      - name
      - probability
      - classification
      - communicating_class
      description: One state of a chain.
    Station:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        type:
          type: string
          enum:
          - queue
          - delay
          description: 'Requests compete for a `queue`; a `delay` serves them all at once. Default: `"queue"`.'
        servers:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 1
            format: int64
          - type: 'null'
          description: How many requests it serves at once; 1 if left out.
        rate_factors:
          anyOf:
          - items:
              type: number
              exclusiveMinimum: 0.0
              format: double
            type: array
            maxItems: 100000
            minItems: 1
          - type: 'null'
          description: 'Instead of `servers`: its speed with 1, 2, ... jobs present. The last holds from
            there on.'
        discipline:
          type: string
          enum:
          - ps
          - fcfs
          - lcfs_pr
          - priority
          - preemptive_priority
          - preemptive_restart
          - round_robin
          - lcfs
          - random
          - sjf
          description: "`ps` is processor sharing, and `fcfs` first come first served. `lcfs` is last
            come first\nserved, and `lcfs_pr` that with preemption. `priority` goes by the classes' priorities,
            and is\nfirst come first served within one. With `preemptive_priority` a preempted job resumes,
            and\nwith `preemptive_restart` it starts again. `sjf` is shortest job first, without preemption.
            Default: `\"ps\"`."
        quantum:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'For `round_robin`: the seconds of service that a job gets at each turn.'
        capacity:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: The most jobs present. One that finds the station full is dropped.
        capacity_follows_servers:
          anyOf:
          - type: boolean
          - type: 'null'
          description: "Whether a server more or fewer is a place more or fewer. If left out, it is so
            where the\ncapacity equals the servers, as in a pool without a queue."
        mttf:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: One server's mean time to failure, in seconds.
        mttr:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: One server's mean time to repair, in seconds.
        knee_softness:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: How early jobs slow each other down, while servers are still free. 0 is an 
            ideal queue.
        jobs_per_server:
          anyOf:
          - type: number
            maximum: 100000.0
            minimum: 0.01
            format: double
          - type: 'null'
          description: How many jobs it takes to keep one server busy; 1 if left out.
        demand_growth:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: -0.9
            format: double
          - type: 'null'
          description: Demands are multiplied by 1 + this times the utilization. Negative if they 
            fall with load.
        concurrency_limit:
          anyOf:
          - type: number
            minimum: 0.001
            format: double
          - type: 'null'
          description: The most servers that can be busy at once, however many there are.
        thrashing:
          anyOf:
          - type: number
            maximum: 0.9
            minimum: 0.0
            format: double
          - type: 'null'
          description: The share of its rate that it loses each time the jobs present double, past 
            the onset.
        thrashing_onset:
          anyOf:
          - type: number
            maximum: 100000.0
            minimum: 1.0
            format: double
          - type: 'null'
          description: The jobs present at which thrashing starts. Never before the servers are all 
            taken.
      additionalProperties: false
      type: object
      required:
      - name
      description: 'A resource that serves requests: a processor, a disk, a connection pool, a network
        delay.'
    StationAtEnd:
      properties:
        demand_factor:
          type: number
          maximum: 1000000.0
          minimum: 1.0e-06
          description: 'Default: `1.0`.'
          format: double
        knee_softness:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
            format: double
          - type: 'null'
        jobs_per_server:
          anyOf:
          - type: number
            maximum: 100000.0
            minimum: 0.01
            format: double
          - type: 'null'
        thrashing:
          anyOf:
          - type: number
            maximum: 0.9
            minimum: 0.0
            format: double
          - type: 'null'
        thrashing_onset:
          anyOf:
          - type: number
            maximum: 100000.0
            minimum: 1.0
            format: double
          - type: 'null'
        without_limit:
          type: boolean
          description: 'Whether its `concurrency_limit` is lifted. Default: `false`.'
      additionalProperties: false
      type: object
      description: How a station differs from the model at one end of the range. Bends replace its 
        own.
    StationClassResult:
      properties:
        station:
          type: string
        class:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Visits served per second.
        utilization:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        queue_length:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        residence_time:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean seconds that one request spends here, over all its visits.
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        utilization_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        queue_length_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        residence_time_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - station
      - class
      - throughput
      - utilization
      - queue_length
      - residence_time
      description: One class at one station.
    StationMeasurement:
      properties:
        utilization:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The busy share of all its servers, from 0 to 1.
      additionalProperties: false
      type: object
      description: What was measured of one station in one window.
    StationQueries:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        utilization:
          $ref: '#/components/schemas/PromQuery'
        servers:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: The unit `busy_servers` is divided by it.
      additionalProperties: false
      type: object
      required:
      - name
      - utilization
      description: How to measure one station.
    StationResult:
      properties:
        name:
          type: string
        throughput:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Visits served per second.
        utilization:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The used share of its peak capacity. Over 1 only under overload; null for a 
            delay.
        queue_length:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Mean jobs present, those in service included.
        drop_probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'If it has a capacity: the share of arrivals that find it full.'
        distribution:
          anyOf:
          - items:
              type: number
              format: double
            type: array
          - type: 'null'
          description: 'If asked for: the probabilities of 0, 1, 2, ... jobs present.'
        queue_length_variance:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        utilization_low:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Of a calibrated model: with `utilization_high`, a range for 90% of real outcomes.'
        utilization_high:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        utilization_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        queue_length_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        queue_length_variance_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        drop_probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        waiting:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'Mean jobs present that are not in service: the queue length less the busy servers.'
        waiting_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        busy_probability:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The share of the time that it holds any job.
        busy_probability_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        saturation:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: "If its rates fall, or it has a hidden limit: the used share of its peak rate,
            with all time\nat or past the peak counted as fully used. A `max` on utilization holds for
            this too."
        saturation_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - name
      - throughput
      - utilization
      - queue_length
      description: How busy one station is, over all classes.
    StationSummary:
      properties:
        name:
          type: string
        utilization:
          type: number
          format: double
        servers:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: How many servers the utilization is a share of, if that is known. The model 
            needs as many.
      type: object
      required:
      - name
      - utilization
      - servers
      description: A station's mean over the windows.
    StationUse:
      properties:
        name:
          type: string
        server_hours:
          type: number
          format: double
        cost:
          type: number
          format: double
        fewest_servers:
          type: integer
          format: int64
        most_servers:
          type: integer
          format: int64
        steps:
          type: integer
          description: How often its autoscaler changed the count.
          format: int64
      type: object
      required:
      - name
      - server_hours
      - cost
      - fewest_servers
      - most_servers
      - steps
      description: A station's servers over a replay. Those that are still starting count.
    StoredStep:
      properties:
        kind:
          type: string
        request:
          additionalProperties: true
          type: object
      type: object
      required:
      - kind
      - request
      description: A job that a schedule submits.
    Subscription:
      properties:
        to:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          description: A destination that the operator has named. `GET /v1/destinations` lists them.
        events:
          anyOf:
          - items:
              type: string
              enum:
              - outcome_changed
              - running_out
              - failed
              - recovered
            type: array
            maxItems: 20
            minItems: 1
          - type: 'null'
          description: 'If left out: all but `recovered`.'
        within_days:
          type: number
          maximum: 3650.0
          exclusiveMinimum: 0.0
          description: '`running_out` is sent once the run-out date is this near. Default: `30`.'
          format: double
      additionalProperties: false
      type: object
      required:
      - to
      description: One destination, and what it is told of.
      examples:
      - to: ops
        within_days: 60
    Sweep:
      properties:
        axes:
          items:
            $ref: '#/components/schemas/SweepAxis'
          type: array
          maxItems: 2
          minItems: 1
          description: They are applied in order, after the changes.
      additionalProperties: false
      type: object
      required:
      - axes
      description: Solve at every value of one axis, or at every pair of values of two.
      examples:
      - axes:
        - class: query
          over: population
          range:
            from: 1
            to: 50
    SweepAxis:
      properties:
        over:
          type: string
          enum:
          - population
          - population_factor
          - arrival_rate
          - arrival_rate_factor
          - think_time
          - load_factor
          - class_mix
          - servers
          - capacity
          - cores
          - threads
          - replicas
          - demand
          - demand_factor
          - parameter
          description: "A `..._factor` multiplies what the model has. `class_mix` is the share of the
            users, or of\nthe arrivals, that are of `class`; their total is kept."
        class:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: 'If left out: every class for a factor or a think time, and else the only one that
            fits.'
        station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "For `servers` and `demand`. Without it, `demand_factor` applies to every station.\n\
            In a service graph: a host for `cores`, a service for `threads` and `replicas`, and\n`service/operation`
            for `demand`."
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: 'For `parameter`: its name.'
        values:
          anyOf:
          - items:
              type: number
              format: double
            type: array
            maxItems: 100000
            minItems: 1
          - type: 'null'
        range:
          anyOf:
          - $ref: '#/components/schemas/SweepRange'
          - type: 'null'
          description: Instead of `values`.
      additionalProperties: false
      type: object
      required:
      - over
      description: One quantity, and its values as a list or a range.
    SweepRange:
      properties:
        from:
          type: number
          format: double
        to:
          type: number
          format: double
        step:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Without it or `points`: 1 for a count, and else a twentieth of the range.'
        points:
          anyOf:
          - type: integer
            maximum: 100000
            minimum: 2
            format: int64
          - type: 'null'
          description: 'Instead of `step`: how many values, both ends included. Counts round to whole
            numbers.'
        spacing:
          type: string
          enum:
          - linear
          - log
          description: 'With `log`, each of the `points` is the same multiple of the one before. Default:
            `"linear"`.'
      additionalProperties: false
      type: object
      required:
      - from
      - to
      description: Values from one end to the other, by `step` or in so many `points`.
    SweepResult:
      properties:
        axes:
          items:
            $ref: '#/components/schemas/SweepAxis'
          type: array
          description: The axes, with their `values` written out.
        curves:
          items:
            $ref: '#/components/schemas/Curve'
          type: array
      type: object
      required:
      - axes
      - curves
      description: A sweep in columns. With two axes, the first one's values change fastest.
    TimedValue:
      properties:
        time:
          type: number
          format: double
        value:
          type: number
          format: double
        margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
      type: object
      required:
      - time
      - value
      description: A figure at one of the request's `times`.
    TimetableEntry:
      properties:
        cron:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          description: 'As in a schedule: `0 8 * * MON-FRI`.'
        replicas:
          type: integer
          maximum: 100000
          minimum: 1
          format: int64
      additionalProperties: false
      type: object
      required:
      - cron
      - replicas
      description: So many replicas from each due time on, until another entry falls due.
    Tolerances:
      properties:
        throughput:
          type: number
          exclusiveMinimum: 0.0
          description: 'Default: `0.1`.'
          format: double
        utilization:
          type: number
          exclusiveMinimum: 0.0
          description: 'Default: `0.1`.'
          format: double
        response_time:
          type: number
          exclusiveMinimum: 0.0
          description: 'Default: `0.3`.'
          format: double
        percentiles:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: 'Of measured percentiles of response time. If left out: that of the mean.'
      additionalProperties: false
      type: object
      description: The largest relative errors with which a model is still valid; 0.1 is 10%.
    TraceFileRead:
      properties:
        name:
          type: string
        format:
          type: string
          description: '`otlp_json`, `otlp_protobuf`, `tempo`, `jaeger`, `zipkin` or `zipkin_v1`.'
        spans:
          type: integer
          format: int64
      type: object
      required:
      - name
      - format
      - spans
      description: How one file was understood.
    TraceForm:
      properties:
        files:
          items:
            type: string
            format: binary
            contentMediaType: application/octet-stream
          type: array
          description: One or more, plain or gzipped. The spans of one trace may be in several.
        options:
          $ref: '#/components/schemas/TraceOptions'
          description: As JSON.
      additionalProperties: false
      type: object
      required:
      - files
      description: Files of traces, and what they cannot say.
    TraceImport:
      properties:
        spec:
          $ref: '#/components/schemas/ServiceGraph'
        workload:
          anyOf:
          - $ref: '#/components/schemas/WorkloadSpec'
          - type: 'null'
          description: The traced load. Null if the traces cover no time.
        needed:
          items:
            $ref: '#/components/schemas/NeededFact'
          type: array
          description: The most important first.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        assumptions:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        dropped:
          items:
            $ref: '#/components/schemas/Dropped'
          type: array
        files:
          items:
            $ref: '#/components/schemas/TraceFileRead'
          type: array
        start:
          type: string
          format: date-time
          description: When the first request began.
        end:
          type: string
          format: date-time
          description: When the last began.
        sampling_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: 'As given, or as the traces state it. Null if unknown: the load then counts it
            as 1.'
        classes:
          items:
            $ref: '#/components/schemas/TracedClass'
          type: array
        services:
          items:
            $ref: '#/components/schemas/TracedService'
          type: array
        compared_with:
          anyOf:
          - type: string
          - type: 'null'
          description: The latest version of `into` before this import, if it had one.
        changes:
          anyOf:
          - items:
              $ref: '#/components/schemas/Difference'
            type: array
          - type: 'null'
          description: From that version to `spec`.
        saved_as:
          anyOf:
          - type: string
          - type: 'null'
        workload_saved_as:
          anyOf:
          - type: string
          - type: 'null'
      type: object
      required:
      - spec
      - workload
      - needed
      - warnings
      - assumptions
      - dropped
      - files
      - start
      - end
      - sampling_rate
      - classes
      - services
      description: A service graph made from traces, and how far it can be trusted.
    TraceOptions:
      properties:
        services:
          propertyNames:
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: object
          maxProperties: 2000
          additionalProperties:
            $ref: '#/components/schemas/ServiceFacts'
        sampling_rate:
          anyOf:
          - type: number
            maximum: 1.0
            minimum: 1.0e-09
            format: double
          - type: 'null'
          description: The share of all requests that the files hold. It replaces any rate that the 
            traces state.
        start:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Leave out the requests that began before this.
        end:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Leave out those that began after this.
        ignore:
          items:
            type: string
            maxLength: 401
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: array
          maxItems: 200
          description: Leave out the requests whose root is one of these operations. `*` stands for 
            any text.
        rename:
          propertyNames:
            maxLength: 401
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: object
          maxProperties: 200
          description: "New names for operations, like `{\"GET /users/*\": \"GET /users/{id}\"}`. Here
            and in `ignore`,\n`service/operation` picks one service's."
          additionalProperties:
            type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        into:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          - type: 'null'
          description: Store the graph as this model's next version, which keeps the facts of its 
            latest.
        workload_into:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
          - type: 'null'
          description: Store the traced load as this workload's next version.
        dry_run:
          type: boolean
          description: 'Store nothing, but show what would change. Default: `false`.'
        message:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
        expected_version:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: "The model's latest version, as far as the caller knows; 0 for none. If it is not:
            409."
      additionalProperties: false
      type: object
      description: How to read traces, what they cannot say, and where to store what comes of them.
      examples:
      - into: shop
        services:
          api:
            busy_cores: 0.3
            cores: 2
            threads: 16
    TracedClass:
      properties:
        name:
          type: string
        requests:
          type: integer
          description: How many of them the model was made from.
          format: int64
        response_time:
          type: number
          description: Their mean seconds in the traces.
          format: double
        model_response_time:
          type: number
          description: An estimate of the model's for a single user.
          format: double
        arrival_rate:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Per second, allowing for sampling. Null if the traces cover no time.
      type: object
      required:
      - name
      - requests
      - response_time
      - model_response_time
      - arrival_rate
      description: The requests that have one root operation.
    TracedService:
      properties:
        name:
          type: string
        is_traced:
          type: boolean
          description: False if it shows only in its callers' spans, as a database does.
        calls:
          type: integer
          format: int64
        time_share:
          type: number
          description: Its share of the own time of all services.
          format: double
        peak_concurrency:
          type: integer
          description: The most calls that one replica was seen to work on at once.
          format: int64
        suggested_threads:
          anyOf:
          - type: integer
            format: int64
          - type: 'null'
          description: Where its concurrency hit a ceiling.
      type: object
      required:
      - name
      - is_traced
      - calls
      - time_share
      - peak_concurrency
      - suggested_threads
      description: What the traces show of one service.
    TransitionResult:
      properties:
        name:
          type: string
        throughput:
          type: number
          description: Firings per second in the long run.
          format: double
        throughput_margin:
          anyOf:
          - type: number
            format: double
          - type: 'null'
        over_time:
          anyOf:
          - items:
              $ref: '#/components/schemas/TimedValue'
            type: array
          - type: 'null'
          description: Its firings per second at each of the request's `times`, unless simulated.
      type: object
      required:
      - name
      - throughput
      description: One transition of a net.
    Trust:
      properties:
        level:
          type: string
          description: "`checked` against measurements that it was not fitted to; `partly_checked`, if
            those lack\nthe figure that gives way; only `fitted`; `unchecked`; or `contradicted` by measurements."
        notes:
          items:
            type: string
          type: array
          description: The evidence, and then each doubt, the gravest first.
      type: object
      required:
      - level
      - notes
      description: What stands behind a report's figures.
    ValidationCheck:
      properties:
        metric:
          type: string
          description: '`throughput`, `utilization`, `response_time` or one of its percentiles. More may
            come.'
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        measured:
          type: number
          format: double
        predicted:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null where the model is overloaded.
        error:
          type: number
          description: The mean size of the windows' relative errors. Too high and too low do not 
            cancel.
          format: double
        tolerance:
          type: number
          format: double
        within_tolerance:
          type: boolean
        window_count:
          type: integer
          description: In how many windows it was compared.
          format: int64
      type: object
      required:
      - metric
      - class
      - station
      - measured
      - predicted
      - error
      - tolerance
      - within_tolerance
      - window_count
      description: 'One metric of one class or station: its means and its error over all windows.'
    ValidationJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: validation
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/ValidationResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    ValidationPoint:
      properties:
        metric:
          type: string
          description: '`throughput`, `utilization`, `response_time` or one of its percentiles. More may
            come.'
        class:
          anyOf:
          - type: string
          - type: 'null'
        station:
          anyOf:
          - type: string
          - type: 'null'
        measured:
          type: number
          format: double
        predicted:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null where the model is overloaded.
        start:
          type: string
          format: date-time
        population:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The users of all closed classes then; null if there were none.
        error:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: (predicted - measured) / measured; null if either is missing or nothing was 
            measured.
      type: object
      required:
      - metric
      - class
      - station
      - measured
      - predicted
      - start
      - population
      - error
      description: One metric of one class or station in one window.
    ValidationRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          description: 'The stored workload whose windows are used: `shop` (the latest), `shop@3` or `shop@prod`.'
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a queueing network or a service graph given inline.'
        from:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that start at or after this time.
        to:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Use only windows that end at or before this time.
        last_seconds:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: Use only windows that end within so many seconds of the newest, after `from` 
            and `to`.
        tolerances:
          anyOf:
          - $ref: '#/components/schemas/Tolerances'
          - type: 'null'
          description: 'If left out: 10% for throughput and utilization, and 30% for response time.'
      additionalProperties: false
      type: object
      required:
      - workload
      description: Compare a model's predictions with measurements.
      examples:
      - last_seconds: 86400
        model: orders-db
        workload: monday
    ValidationResult:
      properties:
        verdict:
          type: string
          description: The same in a sentence, which names what is furthest off.
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        window_count:
          type: integer
          description: How many of the workload's windows were chosen.
          format: int64
        from:
          type: string
          format: date-time
          description: When the first of them starts.
        to:
          type: string
          format: date-time
          description: When the last of them ends.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        valid:
          type: boolean
          description: Whether every check is within its tolerance.
        error:
          type: number
          description: The largest error of any check.
          format: double
        tolerances:
          $ref: '#/components/schemas/Tolerances'
        checks:
          items:
            $ref: '#/components/schemas/ValidationCheck'
          type: array
        points:
          items:
            $ref: '#/components/schemas/ValidationPoint'
          type: array
          description: For charts, in order of time. Of a long workload, an even sample of its 
            windows.
      type: object
      required:
      - verdict
      - window_count
      - from
      - to
      - warnings
      - valid
      - error
      - tolerances
      - checks
      - points
      description: Measured beside predicted, and whether they agree.
    WeakStation:
      properties:
        station:
          type: string
        servers:
          type: integer
          format: int64
        servers_needed:
          type: integer
          format: int64
        share_short:
          type: number
          description: The share of the time for which it has too few up, the loss of zones aside.
          format: double
      type: object
      required:
      - station
      - servers
      - servers_needed
      - share_short
      description: A station whose own failures can break the objectives, while all others are 
        whole.
    WhatIfJob:
      properties:
        id:
          type: string
        kind:
          type: string
          const: whatif
        name:
          anyOf:
          - type: string
          - type: 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          maximum: 1.0
          minimum: 0.0
          description: The share of the work that is done.
          format: double
        model:
          anyOf:
          - type: string
          - type: 'null'
          description: The model version that it uses, like `orders-db@3`. Null for an inline 
            `spec`.
        workload:
          anyOf:
          - type: string
          - type: 'null'
          description: The workload version that it uses.
        error:
          anyOf:
          - $ref: '#/components/schemas/Failure'
          - type: 'null'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Once it has succeeded: the answer and the chief doubt, in a sentence or two.'
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: 'Likewise, if it has objectives: `met`, `missed` or `uncertain`.'
        headline_metric:
          anyOf:
          - type: string
          - type: 'null'
          description: What its chief figure measures, like `response_time`, `load_factor` or 
            `cost`.
        headline_value:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: Null beside a metric if it has no end, like the response time under overload.
        runs_out_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: Of a headroom with `growth`.
        has_changes:
          type: boolean
          description: Whether its request changes the model first.
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that submitted it.
        program_version:
          anyOf:
          - type: string
          - type: 'null'
          description: The version of Queuecast that computed the result.
        request:
          additionalProperties: true
          type: object
          description: The request as accepted, with its references pinned. It can be sent again.
        result:
          anyOf:
          - $ref: '#/components/schemas/WhatIfResult'
          - type: 'null'
          description: Null until the job has succeeded.
      type: object
      required:
      - id
      - kind
      - name
      - status
      - progress
      - model
      - workload
      - error
      - verdict
      - outcome
      - headline_metric
      - headline_value
      - runs_out_at
      - has_changes
      - created_at
      - started_at
      - finished_at
      - created_by
      - program_version
      - request
      - result
      description: A job, with its request and, once it has succeeded, its result.
    WhatIfRequest:
      properties:
        model:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: 'A stored model: `orders-db` (the latest version), `orders-db@3` or `orders-db@prod`.'
        workload:
          anyOf:
          - type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}(@([0-9]{1,9}|[A-Za-z][A-Za-z0-9._-]{0,99}))?$
          - type: 'null'
          description: A stored workload, referred to in the same way.
        name:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: Any name by which to find the job again.
        method:
          type: string
          enum:
          - auto
          - best
          - convolution
          - mva
          - contour
          - schweitzer
          - linearizer
          - birth_death
          - layered
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it. `best` is\nthe most accurate method that fits the limits. The operator may have made that
            the default. Default: `\"auto\"`."
        exact_threshold:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The cost above which `auto` approximates. If left out, the service's setting 
            (1e9).
        distributions:
          type: boolean
          description: "Also give each station's queue-length distribution and variance. Default: `false`."
        joint:
          anyOf:
          - items:
              propertyNames:
                maxLength: 200
                minLength: 1
                pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
              type: object
              additionalProperties:
                type: integer
                maximum: 1000000000
                minimum: 0
                format: int64
            type: array
            maxItems: 100
          - type: 'null'
          description: 'Probabilities wanted: each that all its stations hold at least so many jobs at
            once.'
        times:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 1000
          - type: 'null'
          description: 'For chains, nets and reliability models: the times at which to give each measure.'
        waits_within:
          anyOf:
          - items:
              type: number
              minimum: 0.0
              format: double
            type: array
            maxItems: 20
          - type: 'null'
          description: 'For a network: seconds for which to give `service_levels`, the shares that wait
            no longer.'
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            - $ref: '#/components/schemas/ServiceGraph'
            - $ref: '#/components/schemas/MarkovChain'
            - $ref: '#/components/schemas/PetriNet'
            - $ref: '#/components/schemas/BlockDiagram'
            - $ref: '#/components/schemas/FaultTree'
            - $ref: '#/components/schemas/ReliabilityGraph'
            discriminator:
              propertyName: kind
              mapping:
                block_diagram: '#/components/schemas/BlockDiagram'
                fault_tree: '#/components/schemas/FaultTree'
                markov_chain: '#/components/schemas/MarkovChain'
                petri_net: '#/components/schemas/PetriNet'
                queueing_network: '#/components/schemas/Network'
                reliability_graph: '#/components/schemas/ReliabilityGraph'
                service_graph: '#/components/schemas/ServiceGraph'
          - type: 'null'
          description: 'Instead of `model`: a model given inline.'
        changes:
          anyOf:
          - items:
              oneOf:
              - $ref: '#/components/schemas/MoveDemand'
              - $ref: '#/components/schemas/SetDemand'
              - $ref: '#/components/schemas/ScaleDemand'
              - $ref: '#/components/schemas/SetLoad'
              - $ref: '#/components/schemas/ScaleLoad'
              - $ref: '#/components/schemas/SetServers'
              - $ref: '#/components/schemas/SetCapacity'
              - $ref: '#/components/schemas/SetDiscipline'
              - $ref: '#/components/schemas/SetPriority'
              - $ref: '#/components/schemas/SetVariability'
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              - $ref: '#/components/schemas/SetThreads'
              - $ref: '#/components/schemas/SetQueueLimit'
              - $ref: '#/components/schemas/SetReplicas'
              - $ref: '#/components/schemas/SetCores'
              - $ref: '#/components/schemas/MoveService'
              - $ref: '#/components/schemas/SetOperation'
              - $ref: '#/components/schemas/SetCall'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  move_service: '#/components/schemas/MoveService'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_call: '#/components/schemas/SetCall'
                  set_capacity: '#/components/schemas/SetCapacity'
                  set_cores: '#/components/schemas/SetCores'
                  set_demand: '#/components/schemas/SetDemand'
                  set_discipline: '#/components/schemas/SetDiscipline'
                  set_load: '#/components/schemas/SetLoad'
                  set_operation: '#/components/schemas/SetOperation'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_priority: '#/components/schemas/SetPriority'
                  set_queue_limit: '#/components/schemas/SetQueueLimit'
                  set_replicas: '#/components/schemas/SetReplicas'
                  set_servers: '#/components/schemas/SetServers'
                  set_threads: '#/components/schemas/SetThreads'
                  set_variability: '#/components/schemas/SetVariability'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/Objective'
            type: array
            maxItems: 1000
            minItems: 1
          - type: 'null'
          description: Limits to judge each solution by. The result then says whether they are met.
        scenarios:
          items:
            $ref: '#/components/schemas/Scenario'
          type: array
          maxItems: 10000
          description: One at least, unless there is a sweep.
        sweep:
          anyOf:
          - $ref: '#/components/schemas/Sweep'
          - type: 'null'
          description: Also solve the baseline and each scenario at every point of this.
        cost_per_server:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              maximum: 1.0e+100
              minimum: 0.0
              format: double
          - type: 'null'
          description: By station. Each solution then has a `fleet_cost`, in which any other station
            is free.
      additionalProperties: false
      type: object
      description: Solve a baseline and each scenario.
      examples:
      - model: orders-db
        name: queries-to-disk2
        scenarios:
        - changes:
          - class: query
            from: disk1
            op: move_demand
            to: disk2
          name: moved
    WhatIfResult:
      properties:
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          description: "The answer and the chief doubt, in a sentence or two. A job's result has it, unless
            0.1.0\nstored it; the solutions inside a result do not."
        outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: "If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside
            the answer's\nerror estimate, margin or range."
        baseline:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          - $ref: '#/components/schemas/ServiceGraphResult'
          - $ref: '#/components/schemas/MarkovChainResult'
          - $ref: '#/components/schemas/PetriNetResult'
          - $ref: '#/components/schemas/BlockDiagramResult'
          - $ref: '#/components/schemas/FaultTreeResult'
          - $ref: '#/components/schemas/ReliabilityGraphResult'
          discriminator:
            propertyName: kind
            mapping:
              block_diagram: '#/components/schemas/BlockDiagramResult'
              fault_tree: '#/components/schemas/FaultTreeResult'
              markov_chain: '#/components/schemas/MarkovChainResult'
              petri_net: '#/components/schemas/PetriNetResult'
              queueing_network: '#/components/schemas/NetworkResult'
              reliability_graph: '#/components/schemas/ReliabilityGraphResult'
              service_graph: '#/components/schemas/ServiceGraphResult'
        scenarios:
          items:
            $ref: '#/components/schemas/ScenarioResult'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        objectives_met:
          anyOf:
          - type: boolean
          - type: 'null'
          description: "If objectives were given: whether the baseline and every scenario meet them. The
            points of\na sweep do not count; each has its own `objectives_met` among the curves."
        sweep:
          anyOf:
          - $ref: '#/components/schemas/SweepResult'
          - type: 'null'
          description: If one was asked for. The what-if's `/curves` gives the same as flat rows.
      type: object
      required:
      - baseline
      - scenarios
      - warnings
      description: The baseline's solution and each scenario's.
    Window:
      properties:
        start:
          type: string
          format: date-time
        duration:
          type: number
          maximum: 31536000.0
          exclusiveMinimum: 0.0
          description: Its length in seconds.
          format: double
        classes:
          propertyNames:
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: object
          additionalProperties:
            $ref: '#/components/schemas/ClassMeasurement'
        stations:
          propertyNames:
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          type: object
          additionalProperties:
            $ref: '#/components/schemas/StationMeasurement'
        population:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The mean number of users over all classes, where a load test counts them 
            together.
      additionalProperties: false
      type: object
      required:
      - start
      - duration
      description: The means over one stretch of time.
      examples:
      - classes:
          query:
            response_time: 0.73
            throughput: 4.09
        duration: 60
        start: '2026-01-05T09:00:00Z'
        stations:
          cpu:
            utilization: 0.58
    WindowPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Window'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Windows of measurements, in order of time.
    WorkClass:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        population:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 0
            format: int64
          - type: 'null'
          description: The users of a closed class. Each thinks, sends a request and waits for its 
            end.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: A user's seconds between the end of one request and the next; 0 if left out.
        arrival_rate:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: The requests per second of an open class.
        demands:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Seconds of service per request at each station. A station left out is not 
            visited.
        service_times:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: 'Instead of `demands`: seconds of service per visit. Needs `visits` or `routing`.'
        visits:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: Visits per request to each station.
        routing:
          anyOf:
          - items:
              $ref: '#/components/schemas/Route'
            type: array
            maxItems: 20000
          - type: 'null'
          description: 'Instead of `visits`: the probabilities of moving from station to station.'
        service_scv:
          anyOf:
          - propertyNames:
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: object
            additionalProperties:
              type: number
              minimum: 0.0
              format: double
          - type: 'null'
          description: "Variance over squared mean of a visit's service time: 0 is constant; 1 if left
            out."
        reference_station:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: "For a closed class whose `routing` has no start or end, as in a textbook's routing
            matrix:\neach request starts at this station, and ends when it would come back there."
        priority:
          anyOf:
          - type: integer
            maximum: 1000000
            minimum: -1000000
            format: int64
          - type: 'null'
          description: At a station with priorities, the higher goes first; 0 if left out.
        arrival_scv:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
            format: double
          - type: 'null'
          description: The same as `service_scv`, of an open class's gaps between arrivals. 1 is 
            Poisson.
      additionalProperties: false
      type: object
      required:
      - name
      description: 'A kind of request: its load, and the service that one request needs.'
    WorkloadSpec:
      properties:
        classes:
          items:
            $ref: '#/components/schemas/ClassLoad'
          type: array
          maxItems: 1000
        time_zone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
          - type: 'null'
          description: On whose clocks its days and weeks repeat, for forecasts. UTC if left out.
      additionalProperties: false
      type: object
      description: Load that replaces the whole load of each class that it names.
      examples:
      - classes:
        - name: query
          population: 30
          think_time: 5
    WorkloadVersion:
      properties:
        name:
          type: string
        version:
          type: integer
          format: int64
        message:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
          format: date-time
        created_by:
          anyOf:
          - type: string
          - type: 'null'
          description: The name of the API key that stored it.
        spec:
          $ref: '#/components/schemas/WorkloadSpec'
        measurement_count:
          type: integer
          description: How many windows it has.
          format: int64
      type: object
      required:
      - name
      - version
      - message
      - created_at
      - created_by
      - spec
      - measurement_count
      description: One version of a workload. It never changes.
    WorkloadVersionPage:
      properties:
        items:
          items:
            $ref: '#/components/schemas/WorkloadVersion'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - items
      - next_cursor
      description: Versions of a workload, newest first.
    YamlImport:
      properties:
        spec:
          oneOf:
          - $ref: '#/components/schemas/Network'
          - $ref: '#/components/schemas/ServiceGraph'
          - $ref: '#/components/schemas/MarkovChain'
          - $ref: '#/components/schemas/PetriNet'
          - $ref: '#/components/schemas/BlockDiagram'
          - $ref: '#/components/schemas/FaultTree'
          - $ref: '#/components/schemas/ReliabilityGraph'
          discriminator:
            propertyName: kind
            mapping:
              block_diagram: '#/components/schemas/BlockDiagram'
              fault_tree: '#/components/schemas/FaultTree'
              markov_chain: '#/components/schemas/MarkovChain'
              petri_net: '#/components/schemas/PetriNet'
              queueing_network: '#/components/schemas/Network'
              reliability_graph: '#/components/schemas/ReliabilityGraph'
              service_graph: '#/components/schemas/ServiceGraph'
      type: object
      required:
      - spec
      description: The model that a file holds.
    Zone:
      properties:
        name:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
        stations:
          anyOf:
          - items:
              type: string
              maxLength: 200
              minLength: 1
              pattern: ^[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*$
            type: array
            maxItems: 2000
          - type: 'null'
          description: "Those that have servers in it. If none is named, all but the delays. In a service
            graph:\n`service/replicas`, and if none is named, all services that have a host."
        mttf:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The zone's mean time to failure, in seconds.
        mttr:
          anyOf:
          - type: number
            exclusiveMinimum: 0.0
            format: double
          - type: 'null'
          description: The zone's mean time to repair, in seconds.
      additionalProperties: false
      type: object
      required:
      - name
      description: "A data centre, a rack or a host, whose failure takes all its servers at once.\n\n\
        A station's servers are spread evenly over the zones that hold it; the first get any extra."
      examples:
      - mttf: 31536000
        mttr: 7200
        name: eu-west-1a
    ZoneLoss:
      properties:
        name:
          type: string
        stations:
          items:
            $ref: '#/components/schemas/ServersDown'
          type: array
        objectives_met:
          type: boolean
        outcome:
          type: string
        limited_by:
          items:
            $ref: '#/components/schemas/ObjectiveOutcome'
          type: array
        throughput:
          type: number
          format: double
      type: object
      required:
      - name
      - stations
      - objectives_met
      - outcome
      - limited_by
      - throughput
      description: How the model fares with one zone down, and every other server up.
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: From `queuecast keys create`. Not needed on loopback with no keys.
security:
- apiKey: []
- {}
