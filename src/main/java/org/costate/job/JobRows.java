package org.costate.job;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.repository.Repository;

/** The table of jobs. */
interface JobRows extends Repository<JobRow, String> {
  JobRow saveAndFlush(JobRow job);

  void delete(JobRow job);

  Optional<JobRow> findById(String id);

  Optional<JobRow> findByOwnerAndIdempotencyKey(String owner, String idempotencyKey);

  Page<JobRow> findByOwner(String owner, Pageable page);

  Page<JobRow> findByOwnerAndStatus(String owner, JobStatus status, Pageable page);

  List<JobRow> findByFinishedAtBefore(Instant time, Limit limit);

  long countByStatus(JobStatus status);
}
