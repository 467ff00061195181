package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Reads the Metatype descriptions that bnd put into bundles. */
final class Metatype {
  private Metatype() {}

  /** An option as a bundle describes it. What it does not state is empty. */
  record Attribute(
      String pid, String id, String type, boolean list, String min, String max, String byDefault) {}

  static List<Attribute> of(List<Path> bundles)
      throws IOException, ParserConfigurationException, SAXException {
    List<Attribute> attributes = new ArrayList<>();
    for (Path bundle : bundles) {
      try (JarFile jar = new JarFile(bundle.toFile())) {
        for (JarEntry entry : jar.stream().toList()) {
          if (entry.getName().matches("OSGI-INF/metatype/org\\.lanspan\\..*\\.xml")) {
            read(
                DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(jar.getInputStream(entry)),
                attributes);
          }
        }
      }
    }
    return attributes;
  }

  private static void read(Document description, List<Attribute> attributes) {
    for (Element designate : elements(description, "Designate")) {
      String factory = designate.getAttribute("factoryPid");
      for (Element option : elements(description, "AD")) {
        attributes.add(
            new Attribute(
                factory.isEmpty() ? designate.getAttribute("pid") : factory,
                option.getAttribute("id"),
                option.getAttribute("type"),
                option.hasAttribute("cardinality"),
                option.getAttribute("min"),
                option.getAttribute("max"),
                option.getAttribute("default")));
      }
    }
  }

  private static List<Element> elements(Document document, String name) {
    NodeList nodes = document.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
