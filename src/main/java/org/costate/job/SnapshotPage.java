package org.costate.job;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Snapshots in order of step.
 *
 * @param next the step after which the following page begins; null when no more are stored
 */
public record SnapshotPage(List<Snapshot> items, @Nullable Long next) {}
