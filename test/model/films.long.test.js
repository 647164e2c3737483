// These suites in full: on both backends, and with all their random cases.
import "../kernels/steady.test.js";
import "./against-layers.test.js";
import "./checkpoint.test.js";
import "./death.test.js";
import "./detachment.test.js";
import "./growth.test.js";
import "./living.test.js";
import "./reference.test.js";
import "./resolution.test.js";
import "./space.test.js";
import "./therapy.test.js";
