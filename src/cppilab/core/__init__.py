"""What every layer uses: errors, validated settings, storage and compilation."""
