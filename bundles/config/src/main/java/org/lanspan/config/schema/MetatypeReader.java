package org.lanspan.config.schema;

import static org.lanspan.api.options.FileSection.NAMESPACE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the {@link FileSection}s in a Metatype XML document (OSGi Compendium §105.8). */
final class MetatypeReader extends DefaultHandler {
  private record Element(String name, Attributes attributes, List<Element> children) {
    String get(String attribute, String otherwise) {
      return Objects.requireNonNullElse(attributes.getValue("", attribute), otherwise);
    }

    /** A member of {@link FileSection} or {@link FileOption}. */
    String extension(String member, String otherwise) {
      return Objects.requireNonNullElse(attributes.getValue(NAMESPACE, member), otherwise);
    }

    List<Element> all(String childName) {
      return children.stream().filter(child -> child.name.equals(childName)).toList();
    }
  }

  private final Deque<Element> open = new ArrayDeque<>();

  private MetatypeReader() {}

  static List<SectionDeclaration> read(String bundle, byte[] xml) throws IOException {
    Element document = new Element("", new AttributesImpl(), new ArrayList<>());
    MetatypeReader reader = new MetatypeReader();
    reader.open.push(document);
    try {
      SAXParserFactory parsers = SAXParserFactory.newInstance();
      parsers.setNamespaceAware(true);
      parsers.newSAXParser().parse(new ByteArrayInputStream(xml), reader);
      return document.all("MetaData").stream().flatMap(root -> sections(bundle, root)).toList();
    } catch (SAXException | ParserConfigurationException | NumberFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void startElement(String namespace, String name, String qualified, Attributes attributes) {
    Element element = new Element(name, new AttributesImpl(attributes), new ArrayList<>());
    open.element().children.add(element);
    open.push(element);
  }

  @Override
  public void endElement(String namespace, String name, String qualified) {
    open.pop();
  }

  private static Stream<SectionDeclaration> sections(String bundle, Element root) {
    return root.all("OCD").stream()
        .filter(ocd -> !ocd.extension("section", "").isEmpty())
        .flatMap(
            ocd ->
                root.all("Designate").stream()
                    .filter(designate -> designates(designate, ocd))
                    .map(designate -> section(bundle, ocd, designate)));
  }

  private static boolean designates(Element designate, Element ocd) {
    return designate.all("Object").stream()
        .anyMatch(object -> object.get("ocdref", "").equals(ocd.get("id", "")));
  }

  private static SectionDeclaration section(String bundle, Element ocd, Element designate) {
    return new SectionDeclaration(
        ocd.extension("section", ""),
        designate.get("factoryPid", designate.get("pid", "")),
        !designate.get("factoryPid", "").isEmpty(),
        bundle,
        ocd.get("description", ""),
        ocd.all("AD").stream().map(ad -> option(bundle, ad)).toList());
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
    if (!ad.all("Option").isEmpty()) {
      return new ValueType.Choice(
          ad.all("Option").stream().map(it -> it.get("value", "")).toList());
    }
    return switch (ad.get("type", "")) {
      case "Boolean" -> new ValueType.Flag();
      case "Integer" ->
          new ValueType.Range(
              Integer.parseInt(ad.get("min", "" + Integer.MIN_VALUE)),
              Integer.parseInt(ad.get("max", "" + Integer.MAX_VALUE)));
      default ->
          new ValueType.Text(
              Stream.of(TextKind.values())
                  .filter(kind -> kind.name().equals(ad.extension("kind", "")))
                  .findAny()
                  .orElse(TextKind.ANY));
    };
  }

  private static List<String> split(String text, String separator) {
    return Stream.of(text.split(separator)).filter(part -> !part.isEmpty()).toList();
  }
}
