package org.costate.job.store;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.costate.job.JobError;
import org.jspecify.annotations.Nullable;

/** The free text of a job. It is stored as JSON under these components' names. */
record JobNotes(@Nullable String name, List<String> warnings, @Nullable JobError error) {

  JobNotes withWarnings(Collection<String> more) {
    return new JobNotes(
        name, Stream.concat(warnings.stream(), more.stream()).distinct().toList(), error);
  }

  JobNotes withError(JobError cause) {
    return new JobNotes(name, warnings, cause);
  }
}
