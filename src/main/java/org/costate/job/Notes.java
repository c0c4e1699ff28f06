package org.costate.job;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The free text of a job. */
record Notes(@Nullable String name, List<String> warnings, @Nullable JobError error) {

  Notes withWarnings(Collection<String> more) {
    return new Notes(
        name, Stream.concat(warnings.stream(), more.stream()).distinct().toList(), error);
  }

  Notes withError(JobError cause) {
    return new Notes(name, warnings, cause);
  }
}
