cmake_minimum_required(VERSION 3.25)
project(PlanMission LANGUAGES CXX)

find_package(Radiowing 0.1 REQUIRED)
add_executable(plan_mission plan_mission.cpp)
target_link_libraries(plan_mission PRIVATE Radiowing::core)
