"""Storing, exchanging and summarising the attempts of trainees."""
