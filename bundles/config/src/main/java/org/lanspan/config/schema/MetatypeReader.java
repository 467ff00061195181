package org.lanspan.config.schema;

import static org.lanspan.api.options.FileSection.NAMESPACE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the {@link FileSection}s in a Metatype XML document (OSGi Compendium §105.8). */
final class MetatypeReader extends DefaultHandler {
  private record Element(Attributes attributes, List<Element> children) {
    String get(String attribute, String otherwise) {
      return Objects.requireNonNullElse(attributes.getValue("", attribute), otherwise);
    }

    /** A member of {@link FileSection} or {@link FileOption}. */
    String extension(String member, String otherwise) {
      return Objects.requireNonNullElse(attributes.getValue(NAMESPACE, member), otherwise);
    }
  }

  private final Deque<Element> open = new ArrayDeque<>();
  private final Map<String, Element> definitions = new HashMap<>();
  private final List<Element> designates = new ArrayList<>();

  private MetatypeReader() {}

  static List<SectionDeclaration> read(String bundle, byte[] xml) throws IOException {
    MetatypeReader reader = new MetatypeReader();
    try {
      SAXParserFactory parsers = SAXParserFactory.newInstance();
      parsers.setNamespaceAware(true);
      parsers.newSAXParser().parse(new ByteArrayInputStream(xml), reader);
      return reader.sections(bundle);
    } catch (SAXException | ParserConfigurationException | NumberFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Another container's parser would fetch whatever a DOCTYPE names. */
  @Override
  public InputSource resolveEntity(String publicId, String systemId) throws SAXException {
    throw new SAXException("it refers to another document");
  }

  @Override
  public void startElement(String namespace, String name, String qualified, Attributes attributes) {
    Element element = new Element(new AttributesImpl(attributes), new ArrayList<>());
    if (name.equals("OCD")) {
      definitions.put(element.get("id", ""), element);
    } else if (name.equals("Designate")) {
      designates.add(element);
    } else if (!open.isEmpty() && !name.equals("Icon")) {
      open.element().children.add(element);
    }
    open.push(element);
  }

  @Override
  public void endElement(String namespace, String name, String qualified) {
    open.pop();
  }

  private List<SectionDeclaration> sections(String bundle) {
    List<SectionDeclaration> sections = new ArrayList<>();
    for (Element designate : designates) {
      for (Element object : designate.children) {
        Element ocd = definitions.get(object.get("ocdref", ""));
        if (ocd != null && !ocd.extension("section", "").isEmpty()) {
          sections.add(section(bundle, ocd, designate));
        }
      }
    }
    return sections;
  }

  private static SectionDeclaration section(String bundle, Element ocd, Element designate) {
    return new SectionDeclaration(
        ocd.extension("section", ""),
        designate.get("factoryPid", designate.get("pid", "")),
        !designate.get("factoryPid", "").isEmpty(),
        bundle,
        ocd.get("description", ""),
        ocd.children.stream().map(ad -> option(bundle, ad)).toList());
  }

  private static OptionDeclaration option(String bundle, Element ad) {
    List<String> defaults = split(ad.get("default", "") + "," + ad.extension("derived", ""), ",");
    List<String> alternatives = split(ad.extension("requiredUnless", ""), " ");
    return new OptionDeclaration(
        ad.get("id", ""),
        bundle,
        type(ad),
        !ad.get("cardinality", "0").equals("0"),
        defaults,
        ad.extension("unset", "none"),
        !alternatives.isEmpty()
            || (defaults.isEmpty() && ad.get("required", "true").equals("true")),
        alternatives,
        ad.extension("quietWithoutBundle", "").equals("true"),
        ad.get("description", ""));
  }

  /** A type or kind that this release does not know is passed on as text. */
  private static ValueType type(Element ad) {
    if (!ad.children.isEmpty()) {
      return new ValueType.Choice(ad.children.stream().map(it -> it.get("value", "")).toList());
    }
    return switch (ad.get("type", "")) {
      case "Boolean" -> new ValueType.Flag();
      case "Integer" ->
          new ValueType.Range(
              Integer.parseInt(ad.get("min", "" + Integer.MIN_VALUE)),
              Integer.parseInt(ad.get("max", "" + Integer.MAX_VALUE)));
      default -> new ValueType.Text(kind(ad.extension("kind", "")));
    };
  }

  private static TextKind kind(String name) {
    for (TextKind kind : TextKind.values()) {
      if (kind.name().equals(name)) {
        return kind;
      }
    }
    return TextKind.ANY;
  }

  private static List<String> split(String text, String separator) {
    List<String> parts = new ArrayList<>(List.of(text.split(separator)));
    parts.removeIf(String::isEmpty);
    return List.copyOf(parts);
  }
}
