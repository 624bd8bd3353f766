# A project in the shape of the 2022 course. Tests copy the tree's code from ../course into it.
cmake_minimum_required(VERSION 3.16)
project(disk_based_db)
set(CMAKE_CXX_STANDARD 14)
add_subdirectory(db)
