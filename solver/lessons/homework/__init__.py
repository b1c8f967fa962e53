"""Homework that can be marked: assignments, the file to hand in, the contest and the marking."""
