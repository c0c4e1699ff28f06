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

/** The requests of stored jobs, and their problems, of which the recent ones stay in memory. */
@Component
public class StoredProblems {
  private static final TypeReference<List<List<String>>> PATHS = new TypeReference<>() {};

  /** The limits that bound a solve. The others bound a request, and it has passed them. */
  private static final List<String> SOLVE_LIMITS =
      List.of("solverSteps", "trajectoryBytes", "formulaDepth");

  private record Entry(Problem problem, int kibibytes) {}

  private final DocumentRepository documents;
  private final Limits accepted;
  private final Cache<String, Entry> recent =
      Caffeine.newBuilder()
          .maximumWeight(Runtime.getRuntime().maxMemory() / 8 / 1024)
          .weigher((String id, Entry entry) -> entry.kibibytes())
          .expireAfterAccess(Duration.ofMinutes(5))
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

  private static Entry entry(JobEntity job, Problem problem) {
    return new Entry(problem, (int) (32 + 2 * job.requestBytes / 1024));
  }
}
