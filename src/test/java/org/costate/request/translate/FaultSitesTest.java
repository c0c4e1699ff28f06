package org.costate.request.translate;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.costate.measure.fault.FaultSite;
import org.costate.measure.fault.FaultSite.LossSetting;
import org.costate.measure.fault.FaultSite.MeasurePart;
import org.costate.measure.fault.FaultSite.MeasureSetting;
import org.costate.measure.fault.FaultSite.SyntheticSetting;
import org.costate.request.Request;
import org.costate.request.fields.RecordFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The layers below cannot see the request's records, so their pointers are held to them here. */
class FaultSitesTest {
  static List<FaultSite> sites() {
    List<FaultSite> sites =
        new ArrayList<>(
            List.of(
                MeasurePart.WHOLE,
                new FaultSite.MeasuredValue("x", 2),
                new FaultSite.MeasuredSd("x", 2),
                new FaultSite.MeasuredFunction("x"),
                new FaultSite.SyntheticName(1)));
    for (MeasureSetting setting : MeasureSetting.values()) {
      sites.add(MeasurePart.WHOLE.part(1).setting(setting));
    }
    for (LossSetting setting : LossSetting.values()) {
      sites.add(new FaultSite.OfLoss(null, setting));
      sites.add(new FaultSite.OfLoss("x", setting));
    }
    for (SyntheticSetting setting : SyntheticSetting.values()) {
      sites.add(new FaultSite.OfSynthetic(setting));
    }
    return sites;
  }

  @ParameterizedTest
  @MethodSource("sites")
  void aSitesPointerLeadsThroughFieldsOfTheRequest(FaultSite site) {
    Type type = Request.class;
    for (String step : site.pointer().substring(1).split("/")) {
      if (type instanceof ParameterizedType listOrMap) {
        Type[] arguments = listOrMap.getActualTypeArguments();
        type = arguments[arguments.length - 1];
      } else if (type == double[].class) {
        assertThat(step).containsOnlyDigits();
        type = double.class;
      } else {
        var fields = RecordFields.fields((Class<?>) type);
        assertThat(fields).containsKey(step);
        type = fields.get(step).type();
      }
    }
  }

  @Test
  void everyKindOfSiteIsTried() {
    assertThat(sites().stream().<Class<?>>map(Object::getClass))
        .contains(FaultSite.class.getPermittedSubclasses());
  }

  @Test
  void nestedPartsAreNamedOutermostFirst() {
    assertThat(MeasurePart.WHOLE.part(2).part(0).setting(MeasureSetting.BUMP_WIDTH).pointer())
        .isEqualTo("/measure/parts/2/parts/0/random/width");
  }
}
