package org.costate.job;

import java.util.List;

/**
 * Some of an owner's jobs, newest first and without their results.
 *
 * @param page counted from 0
 * @param total the jobs on all pages
 */
public record JobPage(List<Job> items, int page, int size, long total) {}
