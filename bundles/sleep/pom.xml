<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>org.lanspan.sleep</artifactId>
  <description>The sleep proxy: holds the addresses of sleeping SRP clients, and wakes them.</description>

  <dependencies>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.wire</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.crypto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Embedded below, with the native parts of our three targets only. -->
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.artifactId}
            Import-Package: !org.jspecify.*, !com.sun.jna.*, !javax.swing, *
            -includeresource: \
              @jna-[0-9.]*.jar!/META-INF/LICENSE, \
              @jna-[0-9.]*.jar!/com/sun/jna/*.class, \
              @jna-[0-9.]*.jar!/com/sun/jna/linux-(x86-64|aarch64|arm)/*
            -noextraheaders: true
            -reproducible: true
            -noimportjava: true
          ]]></bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
