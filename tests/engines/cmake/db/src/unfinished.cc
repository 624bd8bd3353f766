This file is not in the build, and does not compile.
