package org.costate.job.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.fit.Problem;
import org.costate.fit.Shapes;
import org.costate.fit.Unknown;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.springframework.stereotype.Component;
import tools.jackson.core.type.TypeReference;

/** Reads the requests of stored jobs and translates them into problems, caching recent ones. */
@Component
public class StoredProblems {
  private static final TypeReference<List<List<String>>> PATHS = new TypeReference<>() {};

  /**
   * These limits still apply to a stored job, because they bound its solves. The others are lifted:
   * the request met them when it was accepted, and they may have been lowered since.
   */
  private static final List<String> SOLVE_LIMITS =
      List.of("solverSteps", "trajectoryBytes", "formulaDepth");

  /** The cache may fill an eighth of the heap, which leaves the rest to fits and calls. */
  private static final long CACHE_KIBIBYTES = Runtime.getRuntime().maxMemory() / 8 / 1024;

  /** A job that nobody has read for this long is no longer being watched. */
  private static final Duration CACHE_IDLE_TIME = Duration.ofMinutes(5);

  /** A problem's heap is estimated as a fixed part for its model, plus a part for its data. */
  private static final int FIXED_KIBIBYTES = 32;

  private static final int HEAP_PER_REQUEST_BYTE = 2;

  /** Such a request is translated in about a millisecond. */
  private static final int SMALL_REQUEST_BYTES = 4096;

  private record Entry(Problem problem, int kibibytes) {}

  private final DocumentRepository documents;
  private final Limits accepted;
  private final Cache<String, Entry> recent =
      Caffeine.newBuilder()
          .maximumWeight(CACHE_KIBIBYTES)
          .weigher((String id, Entry entry) -> entry.kibibytes())
          .expireAfterAccess(CACHE_IDLE_TIME)
          .softValues()
          .executor(Runnable::run)
          .build();

  StoredProblems(DocumentRepository documents, Limits limits) {
    this.documents = documents;
    Limits generous = limits;
    for (String name : Limits.names()) {
      if (!SOLVE_LIMITS.contains(name)) {
        generous = generous.with(name, Math.max(limits.get(name), Integer.MAX_VALUE / 2));
      }
    }
    int depth = Math.max(limits.formulaDepth(), Limits.DEFAULT.formulaDepth());
    this.accepted = generous.with("formulaDepth", depth);
  }

  public static List<List<String>> pathsOf(Problem problem) {
    return problem.unknowns().stream().map(Unknown::path).toList();
  }

  public static Map<String, Object> shape(List<List<String>> paths, StoredPoint point) {
    return Shapes.nest(paths, Arrays.stream(point.values()).mapToObj(StoredPoint::finite).toList());
  }

  public Request request(String job) {
    return documents.read(
        job, DocumentRepository.Kind.REQUEST, in -> RequestJson.read(in, accepted));
  }

  /** The order of the unknowns in a job's stored points. */
  public List<List<String>> paths(String job) {
    return documents.read(
        job, DocumentRepository.Kind.UNKNOWNS, in -> StorageJson.MAPPER.readValue(in, PATHS));
  }

  public Problem of(JobEntity job) {
    return recent
        .get(job.id, id -> entry(job, Translator.job(request(id), accepted).problem()))
        .problem();
  }

  public void remember(JobEntity job, Problem problem) {
    recent.put(job.id, entry(job, problem));
  }

  public void forget(String job) {
    recent.invalidate(job);
  }

  /**
   * A full cache turns newcomers away, so ended jobs that are quick to read again must make room.
   */
  void forgetIfSmall(JobEntity job) {
    if (job.requestBytes < SMALL_REQUEST_BYTES) {
      forget(job.id);
    }
  }

  private static Entry entry(JobEntity job, Problem problem) {
    return new Entry(
        problem, (int) (FIXED_KIBIBYTES + HEAP_PER_REQUEST_BYTE * job.requestBytes / 1024));
  }
}
