add_library(db STATIC
  src/db.cc
  # src/unfinished.cc
  )
target_include_directories(db PUBLIC include)
