package org.costate.imports.sbml;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.XmlStreamReader;
import org.costate.request.InvalidRequest;

/**
 * An element of an untrusted XML file, without the notes and annotations inside it.
 *
 * @param file the file's path for messages, or empty for the main file
 */
record XmlElement(
    QName tag,
    Map<QName, String> attributes,
    List<XmlElement> children,
    String text,
    String file,
    int line) {

  /** Bounds the recursion of every walk over the tree. */
  static final int MAX_DEPTH = 500;

  /** The whole tree is held in memory, at many times the size of its text. */
  static final int MAX_ELEMENTS = 1_000_000;

  private static final Set<String> COMMENTARY =
      Set.of("notes", "annotation", "annotation-xml", "message");

  /** Reads a file's root. It opens nothing else: a DTD, and so any entity, is refused. */
  static XmlElement parse(byte[] xml, String file) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs stop at a depth of 100, which real models pass. The limit is kept below instead.
    factory.setProperty("jdk.xml.maxElementDepth", "0");
    // Given bytes, the JDK's parser prints to the console when one is not in the declared encoding.
    try (var text =
        new BudgetedReader(XmlStreamReader.builder().setByteArray(xml).setLenient(true).get())) {
      return root(factory.createXMLStreamReader(text), text, file);
    } catch (IOException e) {
      throw Refusal.of(place(file, 1) + "the file's encoding cannot be read. Save it as UTF-8.");
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
      throw Refusal.of(place(file, line) + "the file is not well-formed XML. " + cause);
    }
  }

  String name() {
    return tag.getLocalPart();
  }

  /**
   * The attribute's value without surrounding space, or the empty string. A package's element may
   * write its attributes with or without the package's prefix.
   */
  String attribute(String name) {
    String value = attributes.get(new QName(name));
    return (value != null
            ? value
            : attributes.getOrDefault(new QName(tag.getNamespaceURI(), name), ""))
        .strip();
  }

  /** The children of one name. */
  List<XmlElement> children(String name) {
    return children.stream().filter(child -> child.name().equals(name)).toList();
  }

  /** Whether the test holds for this element or for one inside it. */
  boolean holds(Predicate<XmlElement> test) {
    if (test.test(this)) {
      return true;
    }
    for (XmlElement child : children) {
      if (child.holds(test)) {
        return true;
      }
    }
    return false;
  }

  /** The number of elements, with this one. */
  int size() {
    int size = 1;
    for (XmlElement child : children) {
      size += child.size();
    }
    return size;
  }

  XmlElement withChildren(List<XmlElement> others) {
    return new XmlElement(tag, attributes, List.copyOf(others), text, file, line);
  }

  XmlElement withAttributes(Map<QName, String> others) {
    return new XmlElement(tag, Map.copyOf(others), children, text, file, line);
  }

  /** A copy with one attribute changed. The empty string takes it away. */
  XmlElement with(String name, String value) {
    Map<QName, String> changed = new HashMap<>(attributes);
    changed.put(new QName(name), value);
    return withAttributes(changed);
  }

  /** A new element, for which messages give the place of this one. */
  XmlElement create(String name, String content, List<XmlElement> inside) {
    return new XmlElement(new QName(name), Map.of(), List.copyOf(inside), content, file, line);
  }

  /** The start of a message about this element. */
  String place() {
    return place(file, line);
  }

  InvalidRequest fault(String cause) {
    return Refusal.of(place() + cause);
  }

  private static String place(String file, int line) {
    return (file.isEmpty() ? "Line " : file + ", line ") + line + ": ";
  }

  private static XmlElement root(XMLStreamReader reader, BudgetedReader source, String file)
      throws XMLStreamException {
    Deque<Open> open = new ArrayDeque<>();
    int elements = 0;
    while (reader.hasNext()) {
      int event = reader.next();
      if (event == XMLStreamConstants.DTD) {
        throw Refusal.of(
            place(file, reader.getLocation().getLineNumber())
                + "the file has a DOCTYPE. DTDs and entities are not read: remove it.");
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        if (open.size() >= MAX_DEPTH) {
          throw Refusal.of("The XML passes the nesting limit of " + MAX_DEPTH + " elements.");
        }
        if (++elements > MAX_ELEMENTS) {
          throw Refusal.of("The XML passes the limit of " + MAX_ELEMENTS + " elements.");
        }
        source.passedTag();
        open.push(Open.at(reader));
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        XmlElement element = open.pop().close(file);
        if (open.isEmpty()) {
          return element;
        }
        // The space keeps apart the two numbers on either side of a MathML <sep/>.
        open.element().text().append(' ');
        if (!COMMENTARY.contains(element.name())) {
          open.element().children().add(element);
        }
      } else if (reader.isCharacters() || event == XMLStreamConstants.CDATA) {
        Objects.requireNonNull(open.peek()).text().append(reader.getText());
      }
    }
    throw Refusal.of("The file holds no XML element.");
  }

  private record Open(
      QName tag,
      Map<QName, String> attributes,
      List<XmlElement> children,
      StringBuilder text,
      int line) {

    static Open at(XMLStreamReader reader) {
      Map<QName, String> attributes = new HashMap<>();
      for (int i = 0; i < reader.getAttributeCount(); i++) {
        attributes.put(reader.getAttributeName(i), reader.getAttributeValue(i));
      }
      int line = reader.getLocation().getLineNumber();
      return new Open(reader.getName(), attributes, new ArrayList<>(), new StringBuilder(), line);
    }

    XmlElement close(String file) {
      return new XmlElement(
          tag, Map.copyOf(attributes), List.copyOf(children), text.toString().strip(), file, line);
    }
  }
}
