-- One history for H2 and PostgreSQL. Never edit a released migration: add another.

create table job (
  id varchar(36) primary key,
  revision bigint not null,
  -- The version of the encodings in this job's rows.
  format integer not null,
  owner varchar(128) not null,
  idempotency_key varchar(255),
  request_hash varchar(64) not null,
  request_bytes bigint not null,
  seed bigint not null,
  -- Name, warnings and error as JSON, which can hold any character.
  notes varchar not null,
  status varchar(16) not null,
  halt varchar(16),
  created_at timestamp with time zone not null,
  started_at timestamp with time zone,
  active_at timestamp with time zone,
  finished_at timestamp with time zone,
  running_millis bigint not null,
  starts integer not null,
  profiles integer not null,
  pieces_claimed integer not null,
  pieces_done integer not null,
  lanes integer not null,
  invited boolean not null,
  step bigint not null,
  snapshot_step bigint not null,
  loss double precision,
  phase varchar,
  fraction double precision not null,
  constraint job_idempotency unique (owner, idempotency_key)
);
create index job_newest on job (owner, created_at desc, id desc);
create index job_status on job (status);
create index job_finished on job (finished_at);

-- Compressed documents in parts, so that no database holds a large one in memory whole.
create table job_document (
  job_id varchar(36) not null references job (id) on delete cascade,
  kind varchar(16) not null,
  part integer not null,
  content bytea not null,
  primary key (job_id, kind, part)
);

-- A start, a profile or the conclusion, from the time that a lane claims it.
create table job_piece (
  job_id varchar(36) not null references job (id) on delete cascade,
  piece integer not null,
  lane integer not null,
  attempts integer not null,
  step bigint not null,
  replay boolean not null,
  last_point bytea,
  outcome bytea,
  primary key (job_id, piece)
);

-- A batch of snapshots.
create table job_snapshots (
  job_id varchar(36) not null references job (id) on delete cascade,
  last_step bigint not null,
  first_step bigint not null,
  content bytea not null,
  primary key (job_id, last_step)
);

-- The queue, as db-scheduler defines it.
create table scheduled_tasks (
  task_name varchar(100) not null,
  task_instance varchar(100) not null,
  task_data bytea,
  execution_time timestamp with time zone not null,
  picked boolean not null,
  picked_by varchar(50),
  last_success timestamp with time zone,
  last_failure timestamp with time zone,
  consecutive_failures integer,
  last_heartbeat timestamp with time zone,
  version bigint not null,
  priority smallint,
  primary key (task_name, task_instance)
);
create index scheduled_tasks_due on scheduled_tasks (execution_time);
