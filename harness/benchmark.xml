<?xml version="1.0"?>
<!DOCTYPE benchmark PUBLIC "+//IDN sosy-lab.org//DTD BenchExec benchmark 3.0//EN" "https://www.sosy-lab.org/benchexec/benchmark-3.0.dtd">
<benchmark tool="harness.dlsmt" timelimit="60 s" memlimit="8 GB" cpuCores="1">
  <option name="--stats"/>

  <rundefinition name="auto"/>
  <rundefinition name="cdcl">
    <option name="--engine">cdcl</option>
  </rundefinition>

  <tasks name="generated">
    <include>../smtlib-benchmarks/*.smt2</include>
  </tasks>

  <columns>
    <column title="conflicts">conflicts</column>
  </columns>
</benchmark>
