package org.costate.measure.fault;

import java.util.stream.Collectors;

/**
 * Spells each {@link FaultSite} as a JSON pointer into a request of one experiment.
 *
 * <p>Nothing else below the package {@code request} knows the request's shape. This class cannot
 * move up there, because a caller of the library who has no request still gets these pointers in
 * every {@link org.costate.measure.DataException}.
 */
final class SitePointers {
  private SitePointers() {}

  static String of(FaultSite site) {
    if (site instanceof FaultSite.MeasurePart part) {
      return part.indices().stream()
          .map(index -> "/parts/" + index)
          .collect(Collectors.joining("", "/measure", ""));
    }
    if (site instanceof FaultSite.OfMeasure measure) {
      return of(measure.part()) + "/" + field(measure.setting());
    }
    if (site instanceof FaultSite.OfLoss loss) {
      String owner = loss.name() == null ? "/loss/" : "/loss/byName/" + loss.name() + "/";
      return owner + field(loss.setting());
    }
    return "/measurements/" + withinMeasurements(site);
  }

  private static String withinMeasurements(FaultSite site) {
    if (site instanceof FaultSite.MeasuredValue value) {
      return "values/" + value.name() + "/" + value.row();
    }
    if (site instanceof FaultSite.MeasuredSd sd) {
      return "sd/" + sd.name() + "/" + sd.row();
    }
    if (site instanceof FaultSite.MeasuredFunction function) {
      return "functions/" + function.name();
    }
    if (site instanceof FaultSite.SyntheticName name) {
      return "synthetic/names/" + name.index();
    }
    return "synthetic/" + field(((FaultSite.OfSynthetic) site).setting());
  }

  private static String field(FaultSite.MeasureSetting setting) {
    return switch (setting) {
      case TYPE -> "type";
      case FROM -> "from";
      case TO -> "to";
      case DENSITY -> "density";
      case INTERPOLATION -> "interpolation";
      case TIME_SD -> "timeSd";
      case BUMP_WIDTH -> "random/width";
      case PARTS -> "parts";
      case WEIGHT -> "weight";
    };
  }

  private static String field(FaultSite.LossSetting setting) {
    return switch (setting) {
      case TYPE -> "type";
      case SD -> "sd";
      case DELTA -> "delta";
      case DISPERSION -> "dispersion";
    };
  }

  private static String field(FaultSite.SyntheticSetting setting) {
    return switch (setting) {
      case NAMES -> "names";
      case TO -> "to";
      case CELLS -> "cells";
      case NOISE -> "noise";
      case TIME_SD -> "timeSd";
    };
  }
}
