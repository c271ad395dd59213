// Runs before the first cell. The launcher puts an import of each public package above it.
import java.nio.file.*;
import java.time.*;
import java.util.stream.*;
import org.apache.commons.math3.distribution.*;
import tech.tablesaw.api.*;
org.epifront.notebook.Notebook.install();
