openapi: 3.1.0
info:
  title: Queuecast
  description: "Capacity planning with queueing theory: store versioned models and measured workloads,
    and ask\nhow many users a system can take, what gives way first, and what a change would do.\n\nTimes
    are seconds, rates are per second and timestamps are RFC 3339 in UTC. Null in a request\nmeans absent,
    and unknown fields are refused. Replies may gain fields in later releases.\n"
  version: 0.1.0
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
        description: The last page's `next_cursor`.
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
      description: 200 once the database, the broker and a worker with compiled kernels are ready.
      operationId: get_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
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
          description: The mean number of users then.
        think_time:
          anyOf:
          - type: number
            minimum: 0.0
            format: double
          - type: 'null'
          description: Their think time then, in seconds.
      additionalProperties: false
      type: object
      description: What was measured of one class in one window.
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
      type: object
      required:
      - name
      - throughput
      - response_time
      description: How one class fares. A simulation adds percentiles, and 95% half-widths as 
        `..._margin`.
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
          description: The value less the baseline.
        delta_percent:
          anyOf:
          - type: number
            format: double
          - type: 'null'
          description: The delta as a percentage of the baseline.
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
      description: One number of one scenario beside the baseline's. Null stands for what does not 
        apply.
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
      description: Jobs, newest first.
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
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/Network'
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
          default: 1.0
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
          description: 'If objectives were given: whether all of them hold.'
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
        bottleneck:
          anyOf:
          - type: string
          - type: 'null'
          description: The station with the highest utilization.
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
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/Network'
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
          description: Keep the latest version's windows, and add these. Those it already has are 
            skipped.
          default: false
      additionalProperties: false
      type: object
      description: The next version of a workload.
      examples:
      - spec:
          classes:
          - name: query
            population: 30
            think_time: 5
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
    ObjectiveOutcome:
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
      required:
      - type
      - title
      - status
      - code
      - detail
      type: object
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
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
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
          - convolution
          - mva
          - schweitzer
          - linearizer
          - birth_death
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it."
          default: auto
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
          description: Also give each station's queue-length distribution and variance.
          default: false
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
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/Network'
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
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_demand: '#/components/schemas/SetDemand'
                  set_load: '#/components/schemas/SetLoad'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_servers: '#/components/schemas/SetServers'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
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
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_demand: '#/components/schemas/SetDemand'
                  set_load: '#/components/schemas/SetLoad'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_servers: '#/components/schemas/SetServers'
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
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/NetworkResult'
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
      description: Set the number of a station's servers. They replace any rate factors.
    SimulationOptions:
      properties:
        seed:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: The same seed gives the same result.
          default: 0
          format: int64
      additionalProperties: false
      type: object
      description: How long to simulate, and with which random numbers.
    SimulationReport:
      properties:
        seed:
          type: integer
          format: int64
      type: object
      required:
      - seed
      description: How a simulation went.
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
          description: Requests compete for a `queue`; a `delay` serves them all at once.
          default: queue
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
          description: Processor sharing, first come first served, or last come first served with 
            preemption.
          default: ps
        capacity:
          anyOf:
          - type: integer
            maximum: 1000000000
            minimum: 1
            format: int64
          - type: 'null'
          description: The most jobs present. One that finds the station full is dropped.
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
      additionalProperties: false
      type: object
      required:
      - name
      description: 'A resource that serves requests: a processor, a disk, a connection pool, a network
        delay.'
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
        drop_probability_margin:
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
    WhatIfJob:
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
          - convolution
          - mva
          - schweitzer
          - linearizer
          - birth_death
          - simulation
          description: "`auto` is exact up to the cost threshold, and Schweitzer's approximation above
            it."
          default: auto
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
          description: Also give each station's queue-length distribution and variance.
          default: false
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
        simulation:
          anyOf:
          - $ref: '#/components/schemas/SimulationOptions'
          - type: 'null'
          description: Used where the method is, or turns out to be, `simulation`.
        spec:
          anyOf:
          - oneOf:
            - $ref: '#/components/schemas/Network'
            discriminator:
              propertyName: kind
              mapping:
                queueing_network: '#/components/schemas/Network'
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
              - $ref: '#/components/schemas/AddStation'
              - $ref: '#/components/schemas/AddClass'
              - $ref: '#/components/schemas/RemoveStation'
              - $ref: '#/components/schemas/RemoveClass'
              - $ref: '#/components/schemas/SetParameter'
              discriminator:
                propertyName: op
                mapping:
                  add_class: '#/components/schemas/AddClass'
                  add_station: '#/components/schemas/AddStation'
                  move_demand: '#/components/schemas/MoveDemand'
                  remove_class: '#/components/schemas/RemoveClass'
                  remove_station: '#/components/schemas/RemoveStation'
                  scale_demand: '#/components/schemas/ScaleDemand'
                  scale_load: '#/components/schemas/ScaleLoad'
                  set_demand: '#/components/schemas/SetDemand'
                  set_load: '#/components/schemas/SetLoad'
                  set_parameter: '#/components/schemas/SetParameter'
                  set_servers: '#/components/schemas/SetServers'
            type: array
            maxItems: 1000
          - type: 'null'
          description: Applied in order, after the workload.
        scenarios:
          items:
            $ref: '#/components/schemas/Scenario'
          type: array
          maxItems: 10000
          minItems: 1
      additionalProperties: false
      type: object
      required:
      - scenarios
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
        baseline:
          oneOf:
          - $ref: '#/components/schemas/NetworkResult'
          discriminator:
            propertyName: kind
            mapping:
              queueing_network: '#/components/schemas/NetworkResult'
        scenarios:
          items:
            $ref: '#/components/schemas/ScenarioResult'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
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
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: From `queuecast keys create`. Not needed on loopback with no keys.
security:
- apiKey: []
- {}
