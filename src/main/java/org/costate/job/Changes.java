package org.costate.job;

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
class Changes {
  private static final Logger LOG = LoggerFactory.getLogger(Changes.class);
  private static final int IDS_PER_QUERY = 500;
  private static final long DELETED = -1;

  private final JdbcTemplate jdbc;
  private final Map<String, Set<Runnable>> watchers = new ConcurrentHashMap<>();
  private Map<String, Long> seen = Map.of();

  Changes(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  Jobs.Watch watch(String job, Runnable onChange) {
    // A wrapper, so that two watches with one listener stay two.
    Runnable watcher = () -> tell(onChange);
    watchers.compute(
        job,
        (id, others) -> {
          Set<Runnable> all = others == null ? ConcurrentHashMap.newKeySet() : others;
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

  void announce(String job) {
    watchers.getOrDefault(job, Set.of()).forEach(Runnable::run);
  }

  /** Called by one thread. After a failure every watcher is told, as its own read failed too. */
  void poll() {
    Map<String, Long> before = seen;
    seen = Map.of();
    Map<String, Long> now = new HashMap<>();
    List<String> ids = List.copyOf(watchers.keySet());
    for (int from = 0; from < ids.size(); from += IDS_PER_QUERY) {
      List<String> some = ids.subList(from, Math.min(ids.size(), from + IDS_PER_QUERY));
      some.forEach(id -> now.put(id, DELETED));
      jdbc.query(
          "select id, revision from job where id in (%s)"
              .formatted(String.join(",", Collections.nCopies(some.size(), "?"))),
          row -> {
            now.put(row.getString(1), row.getLong(2));
          },
          some.toArray());
    }
    seen = now;
    now.forEach(
        (id, revision) -> {
          if (!revision.equals(before.get(id))) {
            announce(id);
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
