<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>itests</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>testkit</artifactId>
  <description>A virtual clock and a virtual link for protocol tests.</description>

  <dependencies>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
