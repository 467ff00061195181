package org.lanspan.runtime.container;

import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.SAXNotRecognizedException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.XMLReaderAdapter;

/**
 * The process's SAX parsers, which read the bundles' component descriptors and Metatype. The JDK's
 * own would cost megabytes of flash and of memory for that one job.
 */
public final class DescriptorParsers extends SAXParserFactory {
  /** JAXP makes one by name. */
  public DescriptorParsers() {}

  /** Unless JAVA_OPTS names another. */
  static void makeDefault() {
    System.getProperties()
        .putIfAbsent(SAXParserFactory.class.getName(), DescriptorParsers.class.getName());
  }

  @Override
  public SAXParser newSAXParser() {
    return new Facade();
  }

  @Override
  public void setFeature(String name, boolean value) throws SAXNotRecognizedException {
    throw new SAXNotRecognizedException(name);
  }

  @Override
  public boolean getFeature(String name) throws SAXNotRecognizedException {
    throw new SAXNotRecognizedException(name);
  }

  private static final class Facade extends SAXParser {
    private final XMLReader reader = new DescriptorReader();

    @Override
    public XMLReader getXMLReader() {
      return reader;
    }

    @Override
    @SuppressWarnings("deprecation") // SAX 1, which JAXP still demands.
    public org.xml.sax.Parser getParser() {
      return new XMLReaderAdapter(reader);
    }

    @Override
    public boolean isNamespaceAware() {
      return true;
    }

    @Override
    public boolean isValidating() {
      return false;
    }

    @Override
    public void setProperty(String name, Object value) throws SAXNotRecognizedException {
      throw new SAXNotRecognizedException(name);
    }

    @Override
    public Object getProperty(String name) throws SAXNotRecognizedException {
      throw new SAXNotRecognizedException(name);
    }
  }
}
