package org.costate.job.store;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * Tells watchers that a job may have changed: at once for a change on this node, and for one on
 * another by polling the revisions of all watched jobs together.
 */
@Component
public class JobChangeNotifier {
  private static final Logger LOG = LoggerFactory.getLogger(JobChangeNotifier.class);

  /** Keeps the list of parameters in one statement far below what either database allows. */
  private static final int IDS_PER_QUERY = 500;

  /** Stands for the revision of a job that is final or deleted. */
  private static final long OVER = -1;

  /** Calls a listener until it is closed. */
  public interface Subscription {
    void close();
  }

  /** The identity keeps two subscriptions of the same listener apart in a set. */
  private record Watcher(Runnable listener, boolean onlyEnd, Object identity) {}

  private final JdbcTemplate jdbc;
  private final Map<String, Set<Watcher>> watchers = new ConcurrentHashMap<>();
  private Map<String, Long> seen = Map.of();

  JobChangeNotifier(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  public Subscription watch(String job, Runnable onChange) {
    return add(job, new Watcher(onChange, false, new Object()));
  }

  /** As {@link #watch}, but only for the job's end or deletion. */
  public Subscription watchEnd(String job, Runnable onEnd) {
    return add(job, new Watcher(onEnd, true, new Object()));
  }

  private Subscription add(String job, Watcher watcher) {
    watchers.compute(
        job,
        (id, others) -> {
          Set<Watcher> all = others == null ? ConcurrentHashMap.newKeySet() : others;
          all.add(watcher);
          return all;
        });
    return () ->
        watchers.computeIfPresent(
            job,
            (id, all) -> {
              all.remove(watcher);
              return all.isEmpty() ? null : all;
            });
  }

  /** Tells of new progress, or with {@code over} of the job's end or deletion. */
  public void announce(String job, boolean over) {
    for (Watcher watcher : watchers.getOrDefault(job, Set.of())) {
      if (over || !watcher.onlyEnd()) {
        tell(watcher.listener());
      }
    }
  }

  public void announceAll() {
    watchers.keySet().forEach(job -> announce(job, true));
  }

  /**
   * Announces the jobs whose revisions have changed. Only one thread may call it. After a failed
   * poll the next one tells every watcher, because their own reads may have failed too.
   */
  public void poll() {
    Map<String, Long> before = seen;
    seen = Map.of();
    Map<String, Long> now = new HashMap<>();
    List<String> ids = List.copyOf(watchers.keySet());
    for (int from = 0; from < ids.size(); from += IDS_PER_QUERY) {
      List<String> some = ids.subList(from, Math.min(ids.size(), from + IDS_PER_QUERY));
      some.forEach(id -> now.put(id, OVER));
      jdbc.query(
          "select id, revision, finished_at from job where id in (%s)"
              .formatted(String.join(",", Collections.nCopies(some.size(), "?"))),
          row -> {
            now.put(row.getString(1), row.getObject(3) == null ? row.getLong(2) : OVER);
          },
          some.toArray());
    }
    seen = now;
    now.forEach(
        (id, revision) -> {
          if (!revision.equals(before.get(id))) {
            announce(id, revision == OVER);
          }
        });
  }

  private static void tell(Runnable onChange) {
    try {
      onChange.run();
    } catch (RuntimeException e) {
      LOG.warn("A watcher of a job failed.", e);
    }
  }
}
