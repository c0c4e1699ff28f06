package org.costate.imports.sbml;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.XmlStreamReader;

/** An element of an untrusted XML file, without the notes and annotations inside it. */
record XmlElement(
    QName tag, Map<QName, String> attributes, List<XmlElement> children, String text, int line) {

  /** Bounds the recursion of every walk over the tree. */
  static final int MAX_DEPTH = 500;

  /** The whole tree is held in memory, at many times the size of its text. */
  static final int MAX_ELEMENTS = 1_000_000;

  private static final Set<String> COMMENTARY =
      Set.of("notes", "annotation", "annotation-xml", "message");

  /** Reads a file's root. It opens nothing else: a DTD, and so any entity, is refused. */
  static XmlElement parse(byte[] xml) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs stop at a depth of 100, which real models pass. The limit is kept below instead.
    factory.setProperty("jdk.xml.maxElementDepth", "0");
    // Given bytes, the JDK's parser prints to the console when one is not in the declared encoding.
    try (Reader text = XmlStreamReader.builder().setByteArray(xml).setLenient(true).get()) {
      return root(factory.createXMLStreamReader(text));
    } catch (IOException e) {
      throw Refusal.of("The file's encoding cannot be read. Save it as UTF-8.");
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
      throw Refusal.of("Line " + line + ": the file is not well-formed XML. " + cause);
    }
  }

  String name() {
    return tag.getLocalPart();
  }

  /** The attribute's value without surrounding space, or the empty string. */
  String attribute(String name) {
    return attributes.getOrDefault(new QName(name), "").strip();
  }

  /** The start of a message about this element. */
  String place() {
    return "Line " + line + ": ";
  }

  private static XmlElement root(XMLStreamReader reader) throws XMLStreamException {
    Deque<Open> open = new ArrayDeque<>();
    int elements = 0;
    while (reader.hasNext()) {
      int event = reader.next();
      if (event == XMLStreamConstants.DTD) {
        throw Refusal.of("The file has a DOCTYPE. DTDs and entities are not read: remove it.");
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        if (open.size() >= MAX_DEPTH) {
          throw Refusal.of("The XML passes the nesting limit of " + MAX_DEPTH + " elements.");
        }
        if (++elements > MAX_ELEMENTS) {
          throw Refusal.of("The XML passes the limit of " + MAX_ELEMENTS + " elements.");
        }
        open.push(Open.at(reader));
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        XmlElement element = open.pop().close();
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

    XmlElement close() {
      return new XmlElement(
          tag, Map.copyOf(attributes), List.copyOf(children), text.toString().strip(), line);
    }
  }
}
