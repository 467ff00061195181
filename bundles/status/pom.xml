<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>org.lanspan.status</artifactId>
  <description>The read-only status page, and metrics for Prometheus.</description>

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
      <artifactId>org.lanspan.reactor</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
