package org.costate.imports.table.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.costate.internal.CallBudget;

/** Walks one XML part of a workbook, and holds no more of it than one tag or one piece of text. */
final class WorkbookXml {
  /** Far above what a real workbook has. It bounds the parser's memory, as the next does. */
  private static final int MAX_DEPTH = 64;

  /** A spreadsheet allows 32,767 characters in a cell. */
  private static final int LONGEST_TEXT = 4 << 20;

  private static final String TOO_LONG =
      "one of its tags or cells is past the limit of " + LONGEST_TEXT + " bytes";

  /** How a control character is written, such as the carriage return in a header of two lines. */
  private static final Pattern ESCAPE = Pattern.compile("_x(00[01]\\p{XDigit}|005F)_");

  private final XMLStreamReader xml;
  private int depth;
  private long sinceLastTag;

  WorkbookXml(InputStream content) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    xml =
        factory.createXMLStreamReader(
            new FilterInputStream(content) {
              @Override
              public int read(byte[] buffer, int offset, int length) throws IOException {
                WorkbookParts.require(sinceLastTag <= LONGEST_TEXT, TOO_LONG);
                int count = super.read(buffer, offset, length);
                sinceLastTag += count;
                return count;
              }
            });
    nextWithin(0);
  }

  /** How many elements are open, the current one included. */
  int depth() {
    return depth;
  }

  /** Moves to the next element, at any level inside the one that is open at a depth. */
  boolean nextWithin(int parentDepth) throws XMLStreamException {
    while (depth >= parentDepth && xml.hasNext()) {
      if (advance() == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  /**
   * The current element's name, without its namespace, which differs between the editions of XLSX.
   */
  String name() {
    return xml.getLocalName();
  }

  /** An attribute of the current element, in whatever namespace, or the empty string. */
  String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Reads the current element to its end. */
  String text() throws XMLStreamException {
    var text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = advance();
      if (event == XMLStreamConstants.CHARACTERS
          || event == XMLStreamConstants.CDATA
          || event == XMLStreamConstants.SPACE) {
        append(text, xml.getText());
      }
    }
    return text.toString();
  }

  /**
   * Reads a string that may be made of formatted runs. A raised run of digits after a digit gets a
   * caret, or 10³ would read as 103.
   */
  String richText() throws XMLStreamException {
    var text = new StringBuilder();
    boolean raised = false;
    boolean wasRaised = false;
    for (int own = depth; nextWithin(own); ) {
      switch (name()) {
        case "r" -> raised = false;
        case "vertAlign" -> raised = attribute("val").equals("superscript");
        // A phonetic guide is not part of the text.
        case "rPh" -> text();
        case "t" -> {
          String run = text();
          append(text, raised && !wasRaised && isExponent(text, run) ? "^" + run : run);
          wasRaised = raised;
        }
        default -> {}
      }
    }
    return text.indexOf("_x") < 0 ? text.toString() : unescaped(text);
  }

  private static String unescaped(CharSequence text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  private static boolean isExponent(CharSequence before, String run) {
    return !before.isEmpty()
        && Character.isDigit(before.charAt(before.length() - 1))
        && !run.isEmpty()
        && "0123456789+-−–".indexOf(run.charAt(0)) >= 0;
  }

  private static void append(StringBuilder text, String more) {
    WorkbookParts.require(text.length() + more.length() <= LONGEST_TEXT, TOO_LONG);
    text.append(more);
  }

  private int advance() throws XMLStreamException {
    int event = xml.next();
    WorkbookParts.require(event != XMLStreamConstants.DTD, "it declares XML entities");
    if (event == XMLStreamConstants.START_ELEMENT) {
      CallBudget.poll();
      sinceLastTag = 0;
      WorkbookParts.require(++depth <= MAX_DEPTH, "its XML nests more than " + MAX_DEPTH + " deep");
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    }
    return event;
  }
}
