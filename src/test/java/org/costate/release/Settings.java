package org.costate.release;

import static org.costate.web.Client.JSON;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.costate.request.Limits;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.ClassUtils;

/** The {@code costate.*} settings by name, each of which is also a command-line flag. */
public record Settings(SortedMap<String, Setting> byName) {
  /** The default is empty where a setting has none. */
  public record Setting(String type, String defaultValue) {}

  public static Settings ofProduct() {
    SortedMap<String, Setting> byName = new TreeMap<>();
    for (String limit : Limits.names()) {
      byName.put(
          Limits.property(limit), new Setting("Long", Long.toString(Limits.DEFAULT.get(limit))));
    }
    for (JavaClass type : new ClassFileImporter().importPath("target/classes")) {
      if (type.isAnnotatedWith(ConfigurationProperties.class)) {
        String prefix = type.getAnnotationOfType(ConfigurationProperties.class).value();
        for (Parameter one : BeanUtils.getResolvableConstructor(type.reflect()).getParameters()) {
          byName.put(prefix + "." + DataObjectPropertyName.toDashedForm(one.getName()), of(one));
        }
      }
    }
    return new Settings(byName);
  }

  static Settings recordedFor(Release release) {
    return JSON.readValue(release.settings(), Settings.class);
  }

  private static Setting of(Parameter parameter) {
    DefaultValue given = parameter.getAnnotation(DefaultValue.class);
    return new Setting(
        ClassUtils.resolvePrimitiveIfNecessary(parameter.getType()).getSimpleName(),
        given == null ? "" : String.join(",", given.value()));
  }

  /** How the current settings fail a command line that was written for these. */
  List<String> breaksIn(Settings current) {
    List<String> breaks = new ArrayList<>();
    for (Map.Entry<String, Setting> entry : byName.entrySet()) {
      String name = entry.getKey();
      Setting before = entry.getValue();
      Setting now = current.byName.get(name);
      if (now == null) {
        breaks.add(name + " is gone");
      } else if (!now.type.equals(before.type)) {
        breaks.add(name + " changed its type from " + before.type + " to " + now.type);
      } else if (!now.equals(before) && !isRaisedLimit(name, before, now)) {
        breaks.add(
            name + " changed its default from " + before.defaultValue + " to " + now.defaultValue);
      }
    }
    return breaks;
  }

  private static boolean isRaisedLimit(String name, Setting before, Setting now) {
    return name.startsWith("costate.limits.")
        && new BigDecimal(now.defaultValue).compareTo(new BigDecimal(before.defaultValue)) >= 0;
  }
}
