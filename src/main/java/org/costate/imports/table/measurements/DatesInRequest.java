package org.costate.imports.table.measurements;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.column.TimeColumn;
import org.costate.imports.table.report.TableFault;
import org.costate.request.DoseSpec;
import org.costate.request.EventSpec;
import org.costate.request.ExperimentSpec;
import org.costate.request.InvalidRequest;
import org.costate.request.MeasurementsSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.TimeAxis;
import org.costate.request.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns dates in a request's t0, events and doses into numbers on the time axis of its
 * measurements.
 */
public final class DatesInRequest {
  // As a formula, 2020-03-15 would be the number 2002.
  private static final Pattern DATE_OR_TIME =
      Pattern.compile("(?s) *(\\d{4}-\\d\\d-\\d\\d( *|[T ]\\d.*)|\\d+:\\d\\d.*)");

  private final @Nullable TimeAxis axis;

  private DatesInRequest(@Nullable MeasurementsSpec measurements) {
    this.axis = measurements == null ? null : measurements.timeAxis();
  }

  /** The measurements with their axis, if they have one, checked and in its standard spelling. */
  static MeasurementsSpec checked(MeasurementsSpec measurements) {
    TimeAxis axis = measurements.timeAxis();
    if (axis == null) {
      return measurements;
    }
    if (axis.unit() == null) {
      throw new TableFault(
          "timeAxis/unit",
          "The times are plain numbers, so the axis needs their unit, such as days.");
    }
    String origin = axis.origin() == null ? null : TimeColumn.origin(axis.origin()).label();
    return measurements.withTimeAxis(new TimeAxis(TimeUnit.of(axis.unit()).plural(), origin));
  }

  public static Request apply(Request request) {
    List<TimeAxis> axes =
        request.experiments().stream()
            .map(experiment -> new DatesInRequest(experiment.measurements()).axis)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (axes.stream().map(TimeAxis::unit).distinct().count() > 1) {
      throw new InvalidRequest(
          "/experiments",
          "The experiments count time in different units. Give each the same \"timeAxis\" unit.");
    }
    boolean shared = axes.size() <= 1;
    List<ExperimentSpec> experiments = new ArrayList<>();
    for (ExperimentSpec experiment : request.experiments()) {
      String at = "/experiments/" + experiments.size();
      MeasurementsSpec data = experiment.measurements();
      DatesInRequest own = new DatesInRequest(data);
      ExperimentSpec dated =
          experiment
              .withT0(own.number(experiment.t0(), at + "/t0"))
              .withDoses(own.doses(experiment.doses(), at + "/doses/"))
              .withEvents(own.numbers(experiment.events(), at + "/events/"));
      // A fit has one calendar, so curves cannot be dated when the origins differ.
      experiments.add(
          shared || data == null ? dated : dated.withMeasurements(data.withTimeAxis(null)));
    }
    DatesInRequest common =
        new DatesInRequest(
            axes.size() == 1
                ? MeasurementsSpec.EMPTY.withTimeAxis(axes.get(0))
                : request.measurements());
    ModelSpec model = request.model();
    return request
        .withExperiments(experiments)
        .withT0(common.number(request.t0(), "/t0"))
        .withDoses(common.doses(request.doses(), "/doses/"))
        .withModel(
            model == null
                ? null
                : model.withEvents(common.numbers(model.events(), "/model/events/")));
  }

  private @Nullable Value number(@Nullable Value value, String at) {
    return value instanceof Value.Expression text && DATE_OR_TIME.matcher(text.formula()).matches()
        ? Value.of(time(text.formula(), at))
        : value;
  }

  private List<EventSpec> numbers(List<EventSpec> events, String at) {
    List<EventSpec> converted = new ArrayList<>();
    for (EventSpec event : events) {
      List<String> times = times(event.at(), at + converted.size() + "/at");
      converted.add(times.equals(event.at()) ? event : event.withAt(times));
    }
    return converted;
  }

  private List<DoseSpec> doses(List<DoseSpec> doses, String at) {
    List<DoseSpec> converted = new ArrayList<>();
    for (DoseSpec dose : doses) {
      List<String> times = times(dose.at(), at + converted.size() + "/at");
      converted.add(times.equals(dose.at()) ? dose : dose.withAt(times));
    }
    return converted;
  }

  private List<String> times(List<String> texts, String at) {
    return texts.stream()
        .map(
            text ->
                DATE_OR_TIME.matcher(text).matches()
                    ? BigDecimal.valueOf(time(text, at)).toPlainString()
                    : text)
        .toList();
  }

  private double time(String text, String at) {
    Moment moment = Moment.parse(text);
    if (moment != null && axis == null) {
      throw new InvalidRequest(
          at,
          TableFault.quote(text)
              + " needs measurements with dates or clock times from one origin. Send their table"
              + " with the request, or set \"timeAxis\", or give a number here.");
    }
    String unit = axis == null ? null : axis.unit();
    Moment origin = axis == null || axis.origin() == null ? null : Moment.parse(axis.origin());
    if (moment == null || unit == null || origin == null || moment.dated() != origin.dated()) {
      throw new InvalidRequest(
          at,
          TableFault.quote(text)
              + " can stand here only if it is a real date or time, and the measurements have one"
              + " \"timeAxis\" with an origin of the same form. Otherwise give a number.");
    }
    return moment.since(origin) / TimeUnit.of(unit).seconds();
  }
}
