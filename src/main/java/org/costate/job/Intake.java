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
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Checks a request, and stores and queues its job in one transaction. */
@Component
class Intake {
  private static final int KEY_LENGTH = 255;

  private final TransactionTemplate transactions;
  private final JobRows jobs;
  private final Documents documents;
  private final Problems problems;
  private final TaskTable tasks;
  private final Backlog backlog;
  private final Limits limits;
  private final Clock clock;

  Intake(
      TransactionTemplate transactions,
      JobRows jobs,
      Documents documents,
      Problems problems,
      TaskTable tasks,
      Backlog backlog,
      Limits limits,
      Clock clock) {
    this.transactions = transactions;
    this.jobs = jobs;
    this.documents = documents;
    this.problems = problems;
    this.tasks = tasks;
    this.backlog = backlog;
    this.limits = limits;
    this.clock = clock;
  }

  JobRow submit(String owner, @Nullable String key, Request request, List<String> warnings) {
    var job = new JobRow();
    job.id = newId();
    job.owner = owner;
    if (key != null) {
      if (key.isBlank() || key.length() > KEY_LENGTH || key.chars().anyMatch(c -> c < ' ')) {
        throw new JobRefusal(
            JobRefusal.Reason.BAD_KEY,
            "An Idempotency-Key must have 1 to " + KEY_LENGTH + " printable characters.");
      }
      job.idempotencyKey = key;
      job.requestHash = hash(request);
    }
    return earlier(job).orElseGet(() -> create(job, request, warnings));
  }

  private JobRow create(JobRow job, Request request, List<String> warnings) {
    Long given = request.seed();
    // JavaScript and R read JSON numbers as doubles, so a drawn seed is small.
    job.seed = given == null ? ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE) : given;
    Request seeded = request.withSeed(job.seed);
    Problem problem = Translator.job(seeded, limits).problem();
    job.note(new Notes(request.name(), warnings, null).withWarnings(problem.warnings()));
    job.starts = problem.optimizer().startCount();
    job.profiles = problem.profiles().size();
    Packed stored = Packed.of(out -> RequestJson.write(seeded, out));
    Packed unknowns = Packed.json(Problems.pathsOf(problem));
    job.requestBytes = stored.plainBytes();
    problems.remember(job, problem);
    try {
      return backlog.admit(() -> insert(job, stored, unknowns));
    } catch (DataIntegrityViolationException | JobRefusal e) {
      problems.forget(job.id);
      // The same key may have arrived twice at once.
      return earlier(job).orElseThrow(() -> e);
    }
  }

  private JobRow insert(JobRow job, Packed request, Packed unknowns) {
    job.createdAt = clock.instant();
    transactions.executeWithoutResult(
        transaction -> {
          jobs.saveAndFlush(job);
          documents.write(job.id, Documents.Kind.REQUEST, request);
          documents.write(job.id, Documents.Kind.UNKNOWNS, unknowns);
          tasks.schedule(job);
        });
    return job;
  }

  private Optional<JobRow> earlier(JobRow job) {
    String key = job.idempotencyKey;
    Optional<JobRow> found =
        key == null ? Optional.empty() : jobs.findByOwnerAndIdempotencyKey(job.owner, key);
    if (found.isPresent() && !found.get().requestHash.equals(job.requestHash)) {
      throw new JobRefusal(
          JobRefusal.Reason.KEY_REUSED,
          "This Idempotency-Key belongs to job %s, whose request is different. Use a new key."
              .formatted(found.get().id));
    }
    return found;
  }

  /** A version 7 UUID. It begins with the time, so new jobs share the pages of each index. */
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
