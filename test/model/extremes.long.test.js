// These suites in full: on both backends, and with all their random cases.
import "../systems/properties.test.js";
import "../systems/reference.test.js";
import "./properties.test.js";
import "./threads.test.js";
