package org.costate.release;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiParameter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Finds the changes that stop a program from linking or compiling against newer classes. */
final class JavaApiComparison {
  private final List<String> breaks = new ArrayList<>();

  private JavaApiComparison() {}

  /** Marks in the current classes are ignored, so that no mark can take back a promise. */
  static List<String> breaks(ClassFiles released, ClassFiles current) throws IOException {
    var options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setNoAnnotations(true);
    // On one class path a released class would inherit from the current version of its supertype.
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    var comparison = new JavaApiComparison();
    new JarArchiveComparator(options)
        .compare(archive(released, "released"), archive(Signatures.of(current), "current")).stream()
            .filter(type -> type.getChangeStatus() != JApiChangeStatus.NEW)
            .forEach(comparison::checkType);
    comparison.checkSealing(released, current);
    return comparison.breaks;
  }

  private static JApiCmpArchive archive(ClassFiles classes, String name) throws IOException {
    return new JApiCmpArchive(classes.toJar(), "0.0.0", name);
  }

  private void checkType(JApiClass type) {
    String name = type.getFullyQualifiedName();
    check(name, type);
    if (type.getChangeStatus() == JApiChangeStatus.REMOVED) {
      return;
    }
    check(name, type.getSuperclass());
    type.getInterfaces().forEach(one -> check(name + " as " + one.getFullyQualifiedName(), one));
    type.getGenericTemplates().forEach(one -> check(name + "<" + one.getName() + ">", one));
    type.getFields().forEach(field -> check(name + "." + field.getName(), field));
    type.getConstructors().forEach(one -> checkCallable(name, one));
    type.getMethods()
        .forEach(
            method -> {
              checkCallable(name + "." + method.getName(), method);
              check(name + "." + method.getName(), method.getReturnType());
            });
  }

  private void checkCallable(String name, JApiBehavior callable) {
    String signature =
        callable.getParameters().stream()
            .map(JApiParameter::getType)
            .collect(Collectors.joining(", ", name + "(", ")"));
    check(signature, callable);
    callable.getParameters().forEach(parameter -> check(signature, parameter));
    callable.getGenericTemplates().forEach(variable -> check(signature, variable));
  }

  private void check(String name, JApiCompatibility element) {
    element.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .forEach(change -> breaks.add(name + ": " + change.getType()));
  }

  /** Sealing a type shuts out a user's subtypes, and japicmp does not report it. */
  private void checkSealing(ClassFiles released, ClassFiles current) {
    released
        .byName()
        .forEach(
            (name, before) -> {
              byte[] now = current.byName().get(name);
              if (now != null && new ClassHeader(now).sealed && new ClassHeader(before).isOpen()) {
                breaks.add(name.replace('/', '.') + ": CLASS_NOW_SEALED");
              }
            });
  }
}
