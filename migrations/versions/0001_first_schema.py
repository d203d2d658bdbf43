"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "api_keys",
        sa.Column("id", ID, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("scope", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("revoked_at", TIME),
        sa.PrimaryKeyConstraint("id", name="pk_api_keys"),
        sa.UniqueConstraint("digest", name="uq_api_keys_digest"),
        sa.UniqueConstraint("name", name="uq_api_keys_name"),
    )
    op.create_table(
        "entries",
        sa.Column("id", ID, nullable=False),
        sa.Column("section", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("description", sa.Text()),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("latest_version", sa.Integer(), nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("updated_at", TIME, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_entries"),
        sa.UniqueConstraint("section", "name", name="uq_entries_section_name"),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text()),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("progress", sa.Double(), nullable=False),
        sa.Column("part_count", sa.Integer(), nullable=False),
        sa.Column("model_name", sa.Text()),
        sa.Column("model_version", sa.Integer()),
        sa.Column("workload_name", sa.Text()),
        sa.Column("workload_version", sa.Integer()),
        sa.Column("error_code", sa.Text()),
        sa.Column("error_detail", sa.Text()),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("started_at", TIME),
        sa.Column("finished_at", TIME),
        sa.Column("created_by", sa.Text()),
        sa.Column("program_version", sa.Text()),
        sa.Column("idempotency_key", sa.Text()),
        sa.Column("request_digest", sa.Text()),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("result", sa.Text()),
        sa.PrimaryKeyConstraint("id", name="pk_jobs"),
        sa.UniqueConstraint("idempotency_key", name="uq_jobs_idempotency_key"),
    )
    op.create_index("ix_jobs_kind_created_at_id", "jobs", ["kind", "created_at", "id"])
    op.create_index(
        "ix_jobs_kind_model_name_created_at_id", "jobs", ["kind", "model_name", "created_at", "id"]
    )
    op.create_index("ix_jobs_kind_name_created_at_id", "jobs", ["kind", "name", "created_at", "id"])
    op.create_index(
        "ix_jobs_kind_status_created_at_id", "jobs", ["kind", "status", "created_at", "id"]
    )
    op.create_index(
        "ix_jobs_kind_workload_name_created_at_id",
        "jobs",
        ["kind", "workload_name", "created_at", "id"],
    )
    op.create_table(
        "schedules",
        sa.Column("id", ID, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("cron", sa.Text(), nullable=False),
        sa.Column("time_zone", sa.Text(), nullable=False),
        sa.Column("description", sa.Text()),
        sa.Column("next_due_at", TIME),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("updated_at", TIME, nullable=False),
        sa.Column("updated_by", sa.Text()),
        sa.Column("warnings", sa.JSON(), nullable=False),
        sa.Column("steps", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_schedules"),
        sa.UniqueConstraint("name", name="uq_schedules_name"),
    )
    op.create_index("ix_schedules_next_due_at", "schedules", ["next_due_at"])
    op.create_table(
        "alias_moves",
        sa.Column("id", ID, nullable=False),
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("alias", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer()),
        sa.Column("previous_version", sa.Integer()),
        sa.Column("moved_at", TIME, nullable=False),
        sa.Column("moved_by", sa.Text()),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_alias_moves_entry_id"),
        sa.PrimaryKeyConstraint("id", name="pk_alias_moves"),
    )
    op.create_index("ix_alias_moves_entry_id_alias_id", "alias_moves", ["entry_id", "alias", "id"])
    op.create_table(
        "aliases",
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("alias", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_aliases_entry_id"),
        sa.PrimaryKeyConstraint("entry_id", "alias", name="pk_aliases"),
    )
    op.create_table(
        "firings",
        sa.Column("id", ID, nullable=False),
        sa.Column("schedule_id", ID, nullable=False),
        sa.Column("due_at", TIME, nullable=False),
        sa.Column("trigger", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("steps_done", sa.Integer(), nullable=False),
        sa.Column("job_id", sa.Text()),
        sa.Column("error_code", sa.Text()),
        sa.Column("error_detail", sa.Text()),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("created_by", sa.Text()),
        sa.Column("finished_at", TIME),
        sa.Column("jobs", sa.JSON(), nullable=False),
        sa.Column("warnings", sa.JSON(), nullable=False),
        sa.Column("steps_left", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["schedule_id"], ["schedules.id"], name="fk_firings_schedule_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_firings"),
        sa.UniqueConstraint("schedule_id", "due_at", name="uq_firings_schedule_id_due_at"),
    )
    op.create_index(
        "ix_firings_status_schedule_id_due_at", "firings", ["status", "schedule_id", "due_at"]
    )
    op.create_table(
        "parts",
        sa.Column("job_id", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("queue", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("turn", TIME, nullable=False),
        sa.Column("queued_at", TIME, nullable=False),
        sa.Column("attempt", sa.Integer(), nullable=False),
        sa.Column("lost_attempts", sa.Integer(), nullable=False),
        sa.Column("lease_ends_at", TIME),
        sa.Column("progress", sa.Double(), nullable=False),
        sa.Column("output", sa.Text()),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_parts_job_id"),
        sa.PrimaryKeyConstraint("job_id", "number", name="pk_parts"),
    )
    op.create_index("ix_parts_state_queue_turn", "parts", ["state", "queue", "turn"])
    op.create_table(
        "tags",
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("tag", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_tags_entry_id"),
        sa.PrimaryKeyConstraint("entry_id", "tag", name="pk_tags"),
    )
    op.create_table(
        "versions",
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Text()),
        sa.Column("calibrated_from", sa.Text()),
        sa.Column("window_series", sa.Integer(), nullable=False),
        sa.Column("window_count", sa.Integer(), nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("created_by", sa.Text()),
        sa.Column("spec", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_versions_entry_id"),
        sa.PrimaryKeyConstraint("entry_id", "number", name="pk_versions"),
    )
    op.create_table(
        "windows",
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("series", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("starts_at", TIME, nullable=False),
        sa.Column("ends_at", TIME, nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name="fk_windows_entry_id"),
        sa.PrimaryKeyConstraint("entry_id", "series", "position", name="pk_windows"),
    )
    op.create_index(
        "ix_windows_entry_id_series_starts_at_position",
        "windows",
        ["entry_id", "series", "starts_at", "position"],
    )
    op.create_table(
        "readings",
        sa.Column("firing_id", ID, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("job_id", sa.Text(), nullable=False),
        sa.Column("model", sa.Text()),
        sa.Column("workload", sa.Text()),
        sa.Column("scenario", sa.Text()),
        sa.Column("class_name", sa.Text()),
        sa.Column("station", sa.Text()),
        sa.Column("element", sa.Text()),
        sa.Column("time", sa.Double()),
        sa.Column("metric", sa.Text(), nullable=False),
        sa.Column("value", sa.Double()),
        sa.Column("margin", sa.Double()),
        sa.ForeignKeyConstraint(
            ["firing_id"], ["firings.id"], name="fk_readings_firing_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("firing_id", "position", name="pk_readings"),
    )
