package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.costate.job.worker.WatchedFitRunner;
import org.costate.request.Request;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.support.GenericApplicationContext;

/** The job package as a node of its own, without the web. */
record TestNode(ConfigurableApplicationContext context, Jobs jobs, WatchedFitRunner runner)
    implements AutoCloseable {
  static final String OWNER = "";

  /** Only a bound on a test that is failing. */
  static final Duration PATIENCE = Duration.ofSeconds(60);

  @EnableAutoConfiguration
  @ComponentScan
  static class JobsOnly {}

  static TestNode start(List<String> database, String... settings) {
    var runner = new WatchedFitRunner();
    List<String> arguments = new ArrayList<>(database);
    arguments.addAll(List.of(settings));
    var context =
        new SpringApplicationBuilder(JobsOnly.class)
            .web(WebApplicationType.NONE)
            .logStartupInfo(false)
            .initializers((GenericApplicationContext beans) -> runner.registerIn(beans))
            .run(arguments.toArray(String[]::new));
    return new TestNode(context, context.getBean(Jobs.class), runner);
  }

  static void until(Callable<Boolean> condition) {
    Awaitility.await().atMost(PATIENCE).pollInterval(Duration.ofMillis(25)).until(condition);
  }

  MeterRegistry meters() {
    return context.getBean(MeterRegistry.class);
  }

  Job submit(Request request) {
    return jobs.submit(OWNER, null, request, List.of());
  }

  Job find(Job job) {
    return jobs.find(OWNER, job.id());
  }

  Job cancel(Job job) {
    return jobs.cancel(OWNER, job.id());
  }

  Job end(Job job) {
    Job ended = jobs.await(OWNER, job.id(), PATIENCE).join();
    assertThat(ended.status().isFinal()).as("%s is final", ended).isTrue();
    return ended;
  }

  Job reach(Job job, long step) {
    until(() -> find(job).progress().step() >= step);
    return find(job);
  }

  /** Every snapshot, read in small pages. */
  List<Snapshot> snapshots(Job job) {
    List<Snapshot> all = new ArrayList<>();
    for (Long after = -1L; after != null; ) {
      SnapshotPage page = jobs.snapshots(OWNER, job.id(), after, 77);
      all.addAll(page.items());
      after = page.next();
    }
    return all;
  }

  @Override
  public void close() {
    context.close();
  }
}
