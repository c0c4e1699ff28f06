package org.costate.job.store;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.costate.job.JobStatus;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.repository.Repository;

/** The table of jobs. */
public interface JobRepository extends Repository<JobEntity, String> {
  JobEntity saveAndFlush(JobEntity job);

  void delete(JobEntity job);

  Optional<JobEntity> findById(String id);

  Optional<JobEntity> findByOwnerAndIdempotencyKey(String owner, String idempotencyKey);

  Page<JobEntity> findByOwner(String owner, Pageable page);

  Page<JobEntity> findByOwnerAndStatus(String owner, JobStatus status, Pageable page);

  List<JobEntity> findByFinishedAtBefore(Instant time, Limit limit);

  long countByStatus(JobStatus status);
}
