package org.costate.job;

import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.costate.fit.Problem;
import org.costate.job.store.CompressedDocument;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobInserter;
import org.costate.job.store.JobRepository;
import org.costate.job.store.StoredProblems;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;

/** Checks a request, and stores and queues its job in one transaction. */
@Component
class JobSubmitter {
  /** The width of the column that holds an idempotency key. */
  private static final int KEY_LENGTH = 255;

  private final JobRepository jobs;
  private final JobInserter inserter;
  private final StoredProblems problems;
  private final QueueLimiter queueLimiter;
  private final Limits limits;
  private final Clock clock;

  JobSubmitter(
      JobRepository jobs,
      JobInserter inserter,
      StoredProblems problems,
      QueueLimiter queueLimiter,
      Limits limits,
      Clock clock) {
    this.jobs = jobs;
    this.inserter = inserter;
    this.problems = problems;
    this.queueLimiter = queueLimiter;
    this.limits = limits;
    this.clock = clock;
  }

  JobEntity submit(String owner, @Nullable String key, Request request, List<String> warnings) {
    if (key != null
        && (key.isBlank() || key.length() > KEY_LENGTH || key.chars().anyMatch(c -> c < ' '))) {
      throw new JobRefusal(
          JobRefusal.Reason.BAD_KEY,
          "An Idempotency-Key must have 1 to " + KEY_LENGTH + " printable characters.");
    }
    var job = new JobEntity(newId(), owner, key, key == null ? "" : hash(request));
    return earlier(job).orElseGet(() -> create(job, request, warnings));
  }

  private JobEntity create(JobEntity job, Request request, List<String> warnings) {
    Long given = request.seed();
    // JavaScript and R read JSON numbers as doubles, so a drawn seed must fit one exactly.
    long seed = given == null ? ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE) : given;
    Request seeded = request.withSeed(seed);
    Problem problem = Translator.job(seeded, limits).problem();
    CompressedDocument stored = CompressedDocument.of(out -> RequestJson.write(seeded, out));
    CompressedDocument unknowns = CompressedDocument.json(StoredProblems.pathsOf(problem));
    job.describe(request.name(), warnings, seed, problem, stored.plainBytes());
    problems.remember(job, problem);
    try {
      return queueLimiter.admit(() -> inserter.insert(job, stored, unknowns));
    } catch (DataIntegrityViolationException | JobRefusal e) {
      problems.forget(job.id());
      // The same key may have arrived twice at once.
      return earlier(job).orElseThrow(() -> e);
    }
  }

  /** The job that this job's idempotency key already belongs to. */
  private Optional<JobEntity> earlier(JobEntity job) {
    String key = job.idempotencyKey();
    Optional<JobEntity> found = key == null ? Optional.empty() : jobs.findByKey(job.owner(), key);
    if (found.isPresent() && !found.get().requestHash().equals(job.requestHash())) {
      throw new JobRefusal(
          JobRefusal.Reason.KEY_REUSED,
          "This Idempotency-Key belongs to job %s, whose request is different. Use a new key."
              .formatted(found.get().id()));
    }
    return found;
  }

  /** A version 7 UUID. It begins with the time, so that inserts touch few pages of an index. */
  private String newId() {
    UUID random = UUID.randomUUID();
    long high =
        (clock.instant().toEpochMilli() << 16) | 0x7000 | (random.getMostSignificantBits() & 0xfff);
    return new UUID(high, random.getLeastSignificantBits()).toString();
  }

  private static String hash(Request request) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      RequestJson.write(request, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}
